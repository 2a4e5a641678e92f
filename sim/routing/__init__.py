"""The routings. Each is one class in one file, listed in `choice.py`, and gives a trip's length and path."""
