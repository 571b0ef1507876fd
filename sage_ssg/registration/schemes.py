r"""The rational points of a scheme of dimension zero, which Sage would find by lex bases."""

from collections.abc import Iterator
from typing import Any

from sage.schemes.generic.algebraic_scheme import AlgebraicScheme_subscheme

from sage_ssg.api import solving, targets
from sage_ssg.api.call import guarded
from sage_ssg.api.options import standing
from sage_ssg.registration.methods import Share, nameless_options, share_of
from sage_ssg.sage_types import Polynomial, Ring, SageIdeal, Unchecked


def points(original: Any, homset: Any, /, *args: Unchecked, **keywords: Unchecked) -> Any:
    r"""Answer ``points`` for a subscheme of an affine or a projective space."""
    is_ours = standing().get("default") and not args
    found = _rational_points(homset.codomain()) if is_ours else None
    return original(homset, *args, **keywords) if found is None else found


@guarded
def _rational_points(scheme: Any) -> list[Any] | None:
    if not _may_be_finite(scheme):
        return None
    space = scheme.ambient_space()
    ring, gens = space.coordinate_ring(), list(scheme.defining_polynomials())
    try:
        found = solving.points_on(_charts(ring, gens, space.is_projective()), nameless_options())
    except OverflowError:  # Sage may have other limits
        return None
    if found is None:
        return None
    made = [scheme(list(point)) for point in found]
    for point in made if space.is_projective() else ():
        point.normalize_coordinates()
    return sorted(made)


def _may_be_finite(scheme: Any) -> bool:
    if not isinstance(scheme, AlgebraicScheme_subscheme):
        return False
    space, field = scheme.ambient_space(), scheme.base_ring()
    is_ours = share_of(space.coordinate_ring()) is Share.ALL and targets.solves_in(field, field)
    return is_ours and len(scheme.defining_polynomials()) >= space.dimension_relative()


def _charts(ring: Ring, gens: list[Polynomial], is_projective: bool) -> Iterator[SageIdeal]:
    r"""Yield ideals that share out the points. A projective one has 1 last, but for zeros."""
    if not is_projective:
        yield ring.ideal(gens)
        return
    x = ring.gens()
    for k in reversed(range(len(x))):
        yield ring.ideal([*(f.subs({x[k]: 1}) for f in gens), x[k] - 1, *x[k + 1 :]])
        gens = [f.subs({x[k]: 0}) for f in gens]
