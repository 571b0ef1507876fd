r"""The routes over number fields and fields with parameters, which docs/fields.md explains."""
