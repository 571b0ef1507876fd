r"""The errors that both the kernel and the Python algorithms raise."""

from typing import Any

from sage.rings.integer import Integer


def not_a_unit(factor: Any) -> ZeroDivisionError:
    r"""
    Return the error for a pivot modulo `N` that shares the proper divisor ``factor`` with `N`.

    EXAMPLES::

        sage: import sage_ssg
        sage: R.<x,y> = Zmod(15)[]
        sage: sage_ssg.groebner_basis([x + y, x + 4*y + 1])
        Traceback (most recent call last):
        ...
        ZeroDivisionError: a leading coefficient is not a unit, since it shares a factor with the
        modulus; this error's attribute 'factor' has it. Compute modulo each factor, or ask
        groebner_basis for a strong basis by strong=True
    """
    error = ZeroDivisionError(
        "a leading coefficient is not a unit, since it shares a factor with the modulus; "
        "this error's attribute 'factor' has it. Compute modulo each factor, "
        "or ask groebner_basis for a strong basis by strong=True"
    )
    vars(error)["factor"] = Integer(factor)
    return error
