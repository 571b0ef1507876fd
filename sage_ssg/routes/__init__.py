"""Which engines run for a ring, and the steps around them."""

from sage_ssg.routes import table  # noqa: F401  (it fills dispatch.ROUTES)
