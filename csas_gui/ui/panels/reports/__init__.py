"""What leaves the window on paper or as a file: the manager's report, the move sheet and the exports."""
