"""The points of an ideal of dimension zero. docs/solving.md explains the methods."""
