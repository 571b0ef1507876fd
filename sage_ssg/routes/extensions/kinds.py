r"""How much of the work the kernel can do over each kind of coefficients."""

from sage.rings.rational_field import QQ

from sage_ssg.binding.coefficients import extension_of
from sage_ssg.binding.conversion import LEAST_FIELD_FOR_POINTS
from sage_ssg.routes.modular.moduli import has_split_primes
from sage_ssg.sage_types import Field


def lifts_from_primes(field: Field) -> bool:
    r"""Return whether ``field`` is the rationals, or a number field in which many primes split."""
    extension = extension_of(field)
    if extension and extension.minimal_polynomial:
        return has_split_primes(extension.minimal_polynomial)
    return field is QQ


def is_extension(field: Field) -> bool:
    r"""Return whether parameters or one algebraic integer generate ``field`` over the kernel's."""
    return extension_of(field) is not None


def is_number_field(field: Field) -> bool:
    r"""Return whether one algebraic integer generates ``field``."""
    extension = extension_of(field)
    return extension is not None and extension.minimal_polynomial is not None


def has_parameters(field: Field) -> bool:
    r"""Return whether independent parameters generate ``field`` over one of the kernel's."""
    return is_extension(field) and not is_number_field(field)


def has_points(field: Field) -> bool:
    r"""Return whether ``field`` has parameters, and the kernel has enough values for them."""
    extension = extension_of(field)
    if extension is None or extension.minimal_polynomial:
        return False
    base = extension.base
    return not base.is_finite() or base.is_prime_field() or base.order() >= LEAST_FIELD_FOR_POINTS
