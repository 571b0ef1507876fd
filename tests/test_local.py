"""Standard bases in local and mixed orders, beside Singular's."""

import random

import pytest
from ideals import random_scalar
from sage.all import GF, QQ, Frac, PolynomialRing, QuadraticField, TermOrder, infinity
from spies import fresh

from sage_ssg import compute, groebner_basis, options
from sage_ssg.binding.kernel_orders import order_of
from sage_ssg.routes import local
from sage_ssg.routes.request import Request
from sage_ssg.settings import Settings
from sage_ssg.textbook import mora

FIELDS = [QQ, GF(2), GF(4), GF(32003), QuadraticField(2, "a")]
ORDERS = [
    TermOrder("negdegrevlex", 3),
    TermOrder("negdeglex", 3),
    TermOrder("neglex", 3),
    TermOrder("negwdegrevlex", (1, 2, 3)),
    TermOrder("negwdeglex", (2, 1, 1)),
    TermOrder("degrevlex", 1) + TermOrder("negdegrevlex", 2),
    TermOrder("negdegrevlex", 2) + TermOrder("lex", 1),
    TermOrder("M(-1,-1,-1,0,1,0,0,0,1)"),
]


def local_ring(field=QQ, names="x,y,z", **keywords):
    return PolynomialRing(field, names, order="negdegrevlex", **keywords)


def random_ideal(ring, rng):
    def term():
        monomial = ring.prod(rng.choices(ring.gens(), k=rng.randint(1, 3)))
        return random_scalar(ring.base_ring(), rng) * monomial

    gens = [term() + term() for _ in range(rng.randint(1, 4))]
    if rng.random() < 0.3:
        gens[0] *= 1 + ring.gen(rng.randrange(3))
    if rng.random() < 0.1:
        gens[-1] += 1
    return ring.ideal(gens)


def leads(basis):
    return sorted(g.lm() for g in basis if g)


def assert_like_singular(ideal, algorithm="ssg"):
    ours, theirs = groebner_basis(ideal, algorithm), fresh(ideal).groebner_basis("libsingular:std")
    assert leads(ours) == leads(theirs), ideal
    ring = ideal.ring()
    assert leads(ring.ideal([*ours, *theirs]).groebner_basis("libsingular:std")) == leads(theirs)


@pytest.mark.parametrize("field", FIELDS, ids=str)
@pytest.mark.parametrize("order", ORDERS, ids=range(len(ORDERS)))
def test_bases_have_singulars_leads_and_ideal(field, order):
    ring, rng = PolynomialRing(field, "x,y,z", order=order), random.Random(1)
    for _ in range(12):
        assert_like_singular(random_ideal(ring, rng))


@pytest.mark.parametrize("field", [*FIELDS, Frac(QQ["t"])], ids=str)
@pytest.mark.parametrize("order", ORDERS, ids=range(len(ORDERS)))
def test_moras_algorithm_alone(field, order):
    ring, rng = PolynomialRing(field, "x,y,z", order=order), random.Random(3)
    for _ in range(12):
        gens = [f for f in random_ideal(ring, rng).gens() if f] or [ring.gen()]
        *_, found = mora.growing_basis(ring, gens, lambda work: None)
        ours, theirs = [g.poly for g in found], ring.ideal(gens).groebner_basis("libsingular:std")
        both = ring.ideal([*ours, *theirs]).groebner_basis("libsingular:std")
        assert leads(ours) == leads(theirs) == leads(both) and all(g.lc() == 1 for g in ours)


def without_corners(field):
    w, x, y, z = PolynomialRing(field, "w,x,y,z", order="negdeglex").gens()
    yield [w + 2 * w**2 + 2 * w**2 * y + 2 * x * z**2, 4 * x + 7 * y * z + 4 * w * x**3 * y * z]
    yield [
        7 * w + 8 * y + 5 * x**2 * y * z**3,
        8 * w + 4 * w**2 * z + 6 * w**4 * x**2 * y + w * x * y**3,
    ]


def test_short_polynomials_without_a_corner_are_divided():
    for gens in without_corners(QQ):
        assert "Mora" in compute(gens).statistics.route
        assert_like_singular(gens[0].parent().ideal(gens))


def test_a_corner_is_left_to_the_matrices():
    x, y, z = (ring := local_ring()).gens()
    request = Request(ring, order_of(ring), [x + y**2 + z**9, y**2 - z**3, z**4 + x * z**5])
    assert local._by_mora(request, Settings()) is None
    assert local._by_mora(request._replace(rows=request.rows[:2]), Settings())


@pytest.mark.parametrize("algorithm", ["ssg:simple", "ssg:gm"])
def test_python_algorithms_serve_too(algorithm):
    rng = random.Random(2)
    for _ in range(5):
        assert_like_singular(random_ideal(local_ring(), rng), algorithm)


@pytest.mark.parametrize(
    "field", [*FIELDS[2:], QQ, GF(2**61 - 1), GF(2**127 - 1), Frac(QQ["t"])], ids=str
)
def test_milnor_number_of_a_semihomogeneous_singularity(field):
    ring = local_ring(field)
    x, y, z = ring.gens()
    f = x**3 + y**5 + z**7 + field.gen() * x * y**2 * z**2 + y**3 * z**3
    with options(default=True):
        assert f.jacobian_ideal().vector_space_dimension() == 2 * 4 * 6


def test_methods_answer_for_the_local_ring():
    ring, rng = local_ring(), random.Random(3)
    x, y, z = ring.gens()

    def answers(ideal):
        size = ideal.vector_space_dimension()
        normal = sorted(ideal.normal_basis()) if size != infinity else None
        return ideal.dimension(), size, normal, [f in ideal for f in (x, x * y, z**3, y**2 - x)]

    for ideal in [ring.ideal(x + x**2, y, z**2), *(random_ideal(ring, rng) for _ in range(40))]:
        with options(default=True):
            ours = answers(fresh(ideal))
        assert ours == answers(fresh(ideal)), ideal


def test_a_count_beyond_a_word_of_singular():
    ring = local_ring(GF(32003), "x,y,z")
    with options(default=True):
        assert ring.ideal([x**2000 for x in ring.gens()]).vector_space_dimension() == 8 * 10**9


def test_a_singularity_that_is_not_isolated_ends():
    x, y, z = local_ring().gens()
    assert_like_singular((x**2 * y**2 + z**3 * (1 + x) + x**3 * y**3).jacobian_ideal())


def test_extremes():
    ring = local_ring()
    x, y, z = ring.gens()
    assert groebner_basis(ring.ideal(0)) == [0]
    assert groebner_basis([1 + x, y, z]) == groebner_basis([ring(3)]) == [1]
    assert groebner_basis([x - x**2, x - x**2, y, z]) == [x, y, z]


def test_a_prime_that_misleads_the_search_for_the_corner():
    x, y = local_ring(names="x,y").gens()
    assert groebner_basis([32003 * x**2 + x**5, y]) == [y, x**2]
    assert groebner_basis([32003 * x, y]) == [x, y]
    assert compute([x / 32003 + y**2, y**3 + 2**200 * x**2]).statistics.proved
