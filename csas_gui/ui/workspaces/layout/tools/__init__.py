"""The drawing tools. Each is a class that the floor view forwards the mouse and the keys to."""
