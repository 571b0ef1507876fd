r"""Measuring algorithms side by side."""
