r"""The routes in Python, for any exact field."""
