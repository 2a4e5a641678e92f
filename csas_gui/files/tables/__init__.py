"""Opens a text file or workbook as a table, and finds its headings and what its columns mean."""
