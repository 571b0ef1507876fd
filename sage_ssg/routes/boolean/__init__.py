r"""Boolean systems, on decision diagrams. ``docs/boolean.md`` explains the method."""
