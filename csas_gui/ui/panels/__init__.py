"""Tables and dialogs that work on the document, whichever workspace is shown."""
