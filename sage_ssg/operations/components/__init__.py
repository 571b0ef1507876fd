r"""Prime and primary components. docs/components.md has the arguments."""
