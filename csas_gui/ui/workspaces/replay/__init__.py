"""The Replay workspace: a day of picking on the clock, its traffic and its figures."""
