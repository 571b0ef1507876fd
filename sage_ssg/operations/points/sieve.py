r"""Rational points, from a prime modulo which the system has no others. See docs/solving.md."""

from itertools import chain, islice

from sage.rings.integer_ring import ZZ

from sage_ssg.operations import univariate
from sage_ssg.operations.ideal import Ideal
from sage_ssg.operations.points.finite import roots_in
from sage_ssg.operations.points.rational_roots import short_fraction
from sage_ssg.operations.points.splitting import Point

# A parametrization needs more primes than there are points, each cheaper than a whole run.
_POINTS_PER_TRY, _MOST_TRIES = 8, 24


def rational_points(ideal: Ideal) -> list[Point] | None:
    r"""Return all rational points of an ideal of dimension zero, if one of a few primes tells."""
    first = ideal.image
    tries = min(first.leads.size() // _POINTS_PER_TRY, _MOST_TRIES)
    if not (tries and univariate.suits_dense_vectors(first)):
        return None
    for image in chain([first], islice(ideal.images, tries - 1)):
        f, variables = univariate.shape(image, ideal.ring.ngens() - 1, ideal.settings)
        roots, p = roots_in(f, f.base_ring()), ZZ(image.prime)
        if roots and not (variables and all(map(f.derivative(), roots))):
            return None
        points = [tuple(short_fraction(ZZ(x(t)), p) for x in variables) for t in roots]
        if all(None not in point and not any(g(point) for g in ideal.gens) for point in points):
            return points
    return None
