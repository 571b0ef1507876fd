r"""
What the user gives, as checked records. No other code looks at it.

Input is read once, inside the guard of its call, and is copied. Whatever Sage would convert
wrongly or without end is refused here.
"""
