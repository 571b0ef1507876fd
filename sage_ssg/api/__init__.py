"""Public functions, their options and the checks of their arguments."""
