"""The dialogs that bring a planner's files into a project."""
