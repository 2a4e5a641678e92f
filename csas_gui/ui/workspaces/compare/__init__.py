"""The Compare workspace: the floor, beside charts that show which scenario wins and why."""
