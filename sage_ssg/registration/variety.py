r"""Sage's method ``variety``, which is answered as those of ``ideal_methods`` are."""

from collections.abc import Callable
from operator import neg
from typing import Any

from sage.misc.converting_dict import KeyConvertingDict
from sage.rings.complex_mpfr import ComplexField
from sage.rings.rational_field import QQ

from sage_ssg.api import solving, targets
from sage_ssg.api.question import Question
from sage_ssg.api.reading.decimals import FLOATS
from sage_ssg.api.reading.equations import read_equations
from sage_ssg.api.reading.unknowns import Equations
from sage_ssg.binding.coefficients import Codes
from sage_ssg.sage_types import Field, Ring, SageIdeal, Unchecked

# Comparing exact points can need a number field, so they are sorted by floats of so many bits.
_COMPARED_BITS = 40
# Rounding moves a root of multiplicity m in all but an m-th of its bits. This allows for m up to 4.
_SHARE_OF_BITS_OF_A_MULTIPLE_ROOT = 1 / 5


def variety(
    ideal: SageIdeal,
    options: dict[str, Any],
    ring: Ring = None,
    *,
    algorithm: Unchecked = None,
    proof: Any = None,
) -> Any:
    field = ideal.ring().base_ring()
    exact, target = QQ if isinstance(field, FLOATS) else field, field if ring is None else ring
    if algorithm is None and not targets.solves_in(exact, target):
        return NotImplemented
    given, options = read_equations(ideal), options | ({} if proof is None else {"proof": proof})
    if solving.is_boolean(given, target):
        return _in_sages_order(
            solving.boolean_solutions(given, options, kind=KeyConvertingDict), target
        )
    try:
        with Question("variety", given, options) as work:
            target = targets.target_for(given, ring)
            if algorithm is None and _rounding_may_hide_points(given, work, target):
                return NotImplemented
            points = solving.solutions(given, work, target, KeyConvertingDict)
    except ValueError as error:
        if algorithm is None and solving.is_about_dimension(error):  # Sage's words alone
            error.args = (str(error).partition(";")[0],)
        raise
    return _in_sages_order(points, target)


def _in_sages_order(points: list[Any], target: Field) -> list[Any]:
    if len(points) > 1 and (key := _place_among_roots(target)):
        points.sort(key=lambda point: [*map(key, point.values())])  # the last variable comes first
    return points


def _rounding_may_hide_points(given: Equations, work: Question, target: Field) -> bool:
    r"""
    Return whether floats that are no short numbers have lost points which Sage's floats may find.

    Rounding can part equations that met, and can push a multiple real point off the real axis.
    """
    if not (given.decimals and given.decimals.rounded):
        return False
    if work.ideal.is_unit_ideal():
        return True
    if not targets.is_real(target):
        return False
    near = 0.5 ** (_SHARE_OF_BITS_OF_A_MULTIPLE_ROOT * min(given.decimals.bits, 1000))
    return any(
        0 < max(abs(z.imag()) for z in point) < near * max(map(abs, point))
        for point in targets.points(work, ComplexField())
    )


def _place_among_roots(field: Field) -> Callable[[Any], Any] | None:
    r"""Return the key by which Sage lists roots: exact ones descending, and others real first."""
    if field is QQ:
        return neg
    if field.is_finite() and field.order() == 2:  # where Singular's factors always come as x, x + 1
        return int
    if field.is_finite():
        encode = Codes(field).encode
        return lambda x: -encode(x)
    if not targets.solves_in(QQ, field):
        return None
    rough = ComplexField(_COMPARED_BITS)

    def key(x: Any) -> Any:
        z = rough(x.mid() if hasattr(x, "mid") else x.center() if hasattr(x, "center") else x)
        return bool(z.imag()), z.real(), z.imag()

    return key
