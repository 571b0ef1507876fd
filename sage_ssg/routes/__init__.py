"""Which engines run for a ring, and the steps around them."""
