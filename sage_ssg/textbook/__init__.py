"""Galkin's algorithm and the classic methods in Python, written to be read."""
