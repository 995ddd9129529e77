"""One antenna model for stations and Local 5G: its keys, its gain in any direction, and the doubts about it."""
