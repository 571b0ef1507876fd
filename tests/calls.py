"""One call of every public function and of every method that we take over, for trials.py.

Each takes a fresh ideal, and returns a value that equal answers share. A new function joins here.
"""

import re

from cysignals.alarm import cancel_alarm
from sage.all import QQ, SR, ZZ, AffineSpace, matrix, vector
from sage.rings.fraction_field import FractionField_generic

import sage_ssg
from sage_ssg.api.options import standing


def canonical(ideal):
    """The same for all generators of one ideal. Other tests judge the bases themselves."""
    return list(sage_ssg.groebner_basis(ideal))


def as_set(ideals):
    return sorted(str(canonical(ideal)) for ideal in ideals)


def points(found):
    return sorted(str(sorted((str(x), value) for x, value in point.items())) for point in found)


def formulas(found):
    cancel_alarm()  # our call is over, and Sage's printing does not survive every alarm
    return points(found)


def coordinates(found, names):
    return [tuple(point[x] for x in names) for point in found]


def first(ideal):
    return ideal.ring().gen(0)


def divisors(ideal):
    return ideal.ring().ideal(first(ideal), ideal.ring().gen(1) - 1)


def multiple(ideal):
    return first(ideal) * ideal.gen(0) + ideal.gens()[-1]


def as_rows(ideal):
    return matrix([[f, first(ideal)] for f in [*ideal.gens()[:2], ideal.ring().one()]])


def shifts(resolution):
    return [sorted(resolution.shifts(i)) for i in range(len(resolution) + 1)]


def combination(row, ideal):
    cancel_alarm()  # our call is over, and Sage's own products do not survive every alarm
    return vector(row) * vector(ideal.gens())


def relations(found, rows):
    """The module that the rows of `found` generate, which must be syzygies of the `rows`."""
    cancel_alarm()
    assert not found * rows
    return list(sage_ssg.groebner_basis(found))


def of_generators(found, ideal):
    cancel_alarm()
    return relations(found, vector(ideal.gens()))


def in_ring(ideal, **changes):
    ring = ideal.ring().change_ring(**changes)
    return [ring(f.dict()) for f in ideal.gens()]


def affine_points(ideal):
    field = ideal.base_ring()
    is_ours = standing().get("default") and ideal.ring().ideal(ideal.gens()).dimension() < 1
    if field.is_finite() and field.order() > 16 and not is_ours:
        raise NotImplementedError("Sage would try every point")
    return [*map(tuple, AffineSpace(ideal.ring()).subscheme(ideal.gens()).rational_points())]


def compare_submodules(ideal):
    free, rows = ideal.ring() ** 2, as_rows(ideal).rows()
    whole, part = free.submodule(rows), free.submodule(rows[1:])
    return rows[0] in part, part <= whole, part == whole, free.quotient(part)(rows[0]) == 0


def multiplicity_at_the_origin(ideal):
    space = AffineSpace(ideal.ring())
    scheme = space.subscheme([first(ideal) * f for f in ideal.gens()[:2]])
    return scheme.multiplicity([0] * space.dimension())


FUNCTIONS = {
    "groebner_basis": lambda I: list(sage_ssg.groebner_basis(I)),
    "compute": lambda I: list(sage_ssg.compute(I).basis),
    "extend": lambda I: list(sage_ssg.extend(I.gens()[:1], I.gens()[1:])),
    "normal_forms": lambda I: sage_ssg.normal_forms([first(I) ** 5, multiple(I)], I),
    "eliminate": lambda I: list(sage_ssg.eliminate(I, first(I)).gens()),
    "saturate": lambda I: list(sage_ssg.saturate(I, divisors(I)).gens()),
    "solve": lambda I: points(sage_ssg.solve(I)),
    "solve of equations": lambda I: points(sage_ssg.solve([*map(SR, I.gens())], QQ)),
    "solve with multiplicities": lambda I: [m for _, m in sage_ssg.solve(I, multiplicities=True)],
    "solve with a limit": lambda I: points(sage_ssg.solve(I, limit=1)),
    "solve of equations with signs": lambda I: points(
        sage_ssg.solve([*I.gens(), SR(first(I)) > 0])
    ),
    "solve of equations with roots": lambda I: points(
        sage_ssg.solve([*I.gens(), SR(first(I) + 3).sqrt() > 1])
    ),
    "solve of equations with parameters": lambda I: formulas(
        sage_ssg.solve([SR(I.gen(0)) == SR.var("a"), *I.gens()[1:]], I.ring().gens())
    ),
    "real_points": lambda I: points(sage_ssg.real_points(I.gens()[1:])),
    "radical of equations": lambda I: list(sage_ssg.radical([*map(SR, I.gens())]).gens()),
    "groebner_bases": lambda I: [*map(list, sage_ssg.groebner_bases([I.gens()] * 9))],
    "solve_each": lambda I: [*map(points, sage_ssg.solve_each([I.gens()] * 9))],
    "groebner_basis, local": lambda I: canonical(in_ring(I, order="negdegrevlex")),
    "groebner_basis over ZZ": lambda I: canonical(in_ring(I, base_ring=ZZ)),
    "parametrize": lambda I: sage_ssg.parametrize(I),
    "lift": lambda I: combination(sage_ssg.lift(multiple(I), I), I),
    "change_matrix": lambda I: combination(sage_ssg.change_matrix(I)[1][0], I),
    "syzygies": lambda I: of_generators(sage_ssg.syzygies(I), I),
    "betti": lambda I: sage_ssg.betti(I.homogenize()),
    "groebner_basis of a module": lambda I: list(sage_ssg.groebner_basis(as_rows(I))),
    "syzygies of a module": lambda I: relations(sage_ssg.syzygies(as_rows(I)), as_rows(I)),
    # Sage's own loses generators that are not homogeneous, so it is no oracle.
    "free_resolution": lambda I: I.free_resolution(algorithm="ssg").matrix(1).list(),
    "radical": lambda I: list(sage_ssg.radical(I).gens()),
    "minimal_primes": lambda I: [list(P.gens()) for P in sage_ssg.minimal_primes(I)],
    "primary_decomposition": lambda I: [Q.gens() for Q, _ in sage_ssg.primary_decomposition(I)],
    "groebner_basis of a local module": lambda I: list(
        sage_ssg.groebner_basis(as_rows(I).change_ring(I.ring().change_ring(order="negdegrevlex")))
    ),
    # Sage's own answers are wrong, or come from another process.
    "submodules": lambda I: under_default(compare_submodules)(I),
    "multiplicity": lambda I: under_default(multiplicity_at_the_origin)(I),
    "signature_basis": lambda I: sage_ssg.signature_basis(I).elements,
}
NOT_COMPUTING = {"compare", "options", "set_options", "register", "unregister"}

# These run under default=True, and without it for Sage's answer.
METHODS = {
    "groebner_basis": lambda I: list(I.groebner_basis()),
    "dimension": lambda I: I.dimension(),
    "vector_space_dimension": lambda I: I.vector_space_dimension(),
    "hilbert_series": lambda I: I.homogenize().hilbert_series(),
    "normal_basis": lambda I: list(I.normal_basis(2)),
    "reduce": lambda I: I.reduce(first(I) ** 5),
    "elimination_ideal": lambda I: canonical(I.elimination_ideal(first(I))),
    "saturation": lambda I: canonical(I.saturation(divisors(I))[0]),
    "quotient": lambda I: canonical(I.quotient(divisors(I))),
    "intersection": lambda I: canonical(I.intersection(divisors(I))),
    "radical": lambda I: canonical(I.radical()),
    "transformed_basis": lambda I: [
        g / g.lc() for g in I.ring().ideal(I.groebner_basis()).transformed_basis("fglm")
    ],
    "syzygy_module": lambda I: of_generators(I.syzygy_module(), I),
    "lift": lambda I: combination(multiple(I).lift(I), I),
    "graded_free_resolution": lambda I: shifts(I.homogenize().graded_free_resolution()),
    "minimal_associated_primes": lambda I: as_set(I.minimal_associated_primes()),
    "associated_primes": lambda I: as_set(I.associated_primes()),
    "primary_decomposition": lambda I: as_set(Q.radical() for Q in I.primary_decomposition()),
    "complete_primary_decomposition": lambda I: len(I.complete_primary_decomposition()),
    "is_prime": lambda I: I.is_prime(),
    "variety": lambda I: points(I.variety()),
    "rational_points": affine_points,
    "basis_is_groebner": lambda I: (I + multiple(I)).basis_is_groebner(),
    "in_subalgebra": lambda I: multiple(I).in_subalgebra([first(I), *I.gens()[:2]]),
}


def under_default(method):
    def call(ideal):
        with sage_ssg.options(default=True):
            return method(ideal)

    return call


CALLS = FUNCTIONS | {f"I.{name}": under_default(call) for name, call in METHODS.items()}


def calls_over(field):
    """The names of the calls whose arguments can be made over a field."""
    return [name for name in CALLS if field is QQ or not re.search("of equations|over ZZ", name)]


def refusal(name, field):
    """The words of the ValueError that a call must raise on a few points, or None."""
    has_parameters = isinstance(field, FractionField_generic)
    if name == "real_points" and (has_parameters or field.is_finite()):
        return "needs numbers as coefficients"
    if name in ("radical", "minimal_primes", "primary_decomposition") and has_parameters:
        return "works over QQ, finite fields and number fields"
    return None
