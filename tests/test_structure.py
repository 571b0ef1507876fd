"""The shortcuts that a plain call finds: monomial maps, rational points, stages."""

import random
from concurrent.futures import ThreadPoolExecutor
from itertools import islice

import pytest
from certificates import is_basis_of
from conftest import learn_first_at
from ideals import dense_form, identifiability, make_ring, quadrics, random_scalar
from oracle import basis_of, singular_basis
from sage.all import AA, CC, GF, QQ, AffineSpace, PolynomialRing, ProjectiveSpace, prod

import sage_ssg
from sage_ssg.binding.job import FindBasis
from sage_ssg.binding.kernel_orders import order_of
from sage_ssg.operations import elimination, toric
from sage_ssg.operations.points import sieve
from sage_ssg.routes.basis import Basis
from sage_ssg.routes.modular import lifting, moduli
from sage_ssg.routes.presolve.core import core
from sage_ssg.routes.proofs import count, detours, stages
from sage_ssg.routes.request import Request
from sage_ssg.settings import Settings

PRIMES = list(islice(moduli.working_primes(), 3))


def watched(monkeypatch, owner, name):
    """Return a list that gains what each call of the function returns."""
    real, results = getattr(owner, name), []
    monkeypatch.setattr(owner, name, lambda *a: results.append(real(*a)) or results[-1])
    return results


def tuples(points):
    return sorted(tuple(value for _, value in sorted(p.items(), key=str)) for p in points)


def assert_eliminates_as_singular(gens, gone):
    ring = gens[0].parent()
    expected = singular_basis(ring, ring.ideal(gens).elimination_ideal(gone).gens())
    assert singular_basis(ring, sage_ssg.eliminate(gens, gone).gens()) == expected


@pytest.mark.parametrize("field", [QQ, GF(2), GF(32003), GF(9, "a")], ids=str)
def test_monomial_maps_by_their_lattice(field, monkeypatch):
    monkeypatch.setattr(elimination, "_LATTICE_WORK", 1)
    used = watched(monkeypatch, toric, "relations")
    for seed in range(40):
        rng = random.Random(seed)
        k, n, top = rng.randint(1, 3), rng.randint(1, 6), rng.choice([2, 4])
        variables = rng.sample(make_ring(field, k + n + 1).gens(), k + n)
        gone, kept = variables[:k], variables[k:]
        values = [rng.choice(gone) * prod(t ** rng.randrange(top) for t in gone) for _ in kept]
        gens = [y - random_scalar(field, rng) * m for y, m in zip(kept, values, strict=True)]
        assert_eliminates_as_singular(gens, gone)
    assert len(used) > 30


def test_a_lattice_with_long_vectors_in_a_thread(monkeypatch):
    monkeypatch.setattr(elimination, "_LATTICE_WORK", 1)
    t, *y = make_ring(GF(101), 5).gens()
    gens = [v - t**e for v, e in zip(y, (53, 71, 97, 113), strict=True)]
    with ThreadPoolExecutor(1) as pool:
        pool.submit(sage_ssg.eliminate, gens, t).result()
    assert_eliminates_as_singular(gens, [t])


@pytest.mark.parametrize("base", [QQ, GF(32003)], ids=str)
def test_elimination_with_parameters(base):
    field = base["a,b"].fraction_field()
    (a, b), (t, x, y) = field.gens(), field["t,x,y"].gens()
    for f, g in [(t**2 + a * t, t**3 + b), (a * t**2, (a - b) * t**3 + t / b), (t, a + 0 * t)]:
        resultant = (x - f).sylvester_matrix(y - g, t).det() if g.degree() else y - g
        assert sage_ssg.eliminate([x - f, y - g], t).gens() == [resultant / resultant.lc()]
    assert sage_ssg.eliminate([a * t - 1, b * t - 1, x - y], t).gens() == [1]


def plane_curves(seed):
    """Two curves with tangents, shared values of y, or common points at infinity."""
    ring, rng = PolynomialRing(QQ, "x,y"), random.Random(seed)
    x, y = ring.gens()
    f, g, h = (dense_form(ring, rng.randint(2, 3), rng) for _ in range(3))
    line = (y - 1) * h
    return [
        [f, g],
        [line + x**2 - 1, (y - 1) * g + (x**2 - 1) * (x + 2)],
        [(y - 2) * x**4 + f, (y - 2) * x**4 + g],
        [f, f * x + (x + y - 1) ** 2 * (x - y)],
        [x**6 * y + f, x**2 * y - x + y**2 + 1],
    ][seed % 5]


def test_plane_curves_meet_in_as_many_points_as_singular_counts():
    for seed in range(25):
        gens = plane_curves(seed)
        count = gens[0].parent().ideal(gens).radical().vector_space_dimension()
        assert [len(sage_ssg.solve(gens, CC, proof=p)) for p in (True, False)] == [count] * 2


def through(points, count=5):
    """Dense quadrics through the points, as many as variables."""
    ring = make_ring(QQ, count)
    x, gens = ring.gen(0), quadrics(ring)
    for i, point in enumerate(points):  # each correction is zero at the points before
        bump = prod((x - p[0] for p in points[:i]), ring.one())
        gens = [g - g(point) * bump / bump(point) for g in gens]
    return gens


@pytest.mark.parametrize("proof", [True, False])
@pytest.mark.parametrize(
    "points",
    [
        [],
        [(1, 2, 3, 4, 5), (QQ(1) / 2, 0, -1, 7, 9)],
        [(3**40, 1, 1, 1, 1)],
        [(1, 2, 3, 4, 5), (1 + PRIMES[0], 2, 3, 4, 5 + PRIMES[0])],
        [(1, 2, 3, 4, 5), (QQ(1) / PRIMES[0], 0, 1, 0, 2)],
        [(1, 1, 1, 1, 1), (2, 1, 1, 1, 1 + prod(PRIMES))],
    ],
    ids=["none", "short", "long", "equal modulo p", "at infinity modulo p", "short modulo p"],
)
def test_rational_points_from_one_prime_or_from_many(points, proof):
    assert tuples(sage_ssg.solve(through(points), proof=proof)) == sorted(points)


def test_short_points_need_no_basis_over_the_rationals(monkeypatch):
    sieved = watched(monkeypatch, sieve, "rational_points")
    monkeypatch.setattr(lifting, "lift", lambda *arguments: pytest.fail("it lifts"))
    point = (1, 2, 3, 4, 5, 6, 7)
    assert tuples(sage_ssg.solve(through([point], 7))) == [point]
    assert len(sieved) == 1


def test_a_point_that_escapes_modulo_the_prime_is_not_lost(monkeypatch):
    """No coefficient shows that the top forms have a common zero modulo the first prime."""
    ring, far = make_ring(QQ, 5), QQ(1) / PRIMES[0]
    x = ring.gens()
    gens = [(x[0] - 1) * (x[0] + (1 + PRIMES[0]) * x[1] - 2), (x[1] - 3) * (x[0] + x[1] - 1)]
    gens += [(v - x[0]) * (v - x[1] - 5) for v in x[2:]]
    counted = watched(monkeypatch, count, "faithful_images")
    found = tuples(sage_ssg.solve(gens))
    assert counted[0] is None and len(found) == 32 and any(point[1] == far for point in found)
    assert len(sage_ssg.solve(gens, AA)) == 32


@pytest.mark.parametrize("field", [QQ, GF(7), GF(4, "a")], ids=str)
@pytest.mark.parametrize("kind", [AffineSpace, ProjectiveSpace])
def test_the_rational_points_of_schemes_are_sages(kind, field):
    space = kind(field, 2 + (kind is AffineSpace), "x")
    ring, counts = space.coordinate_ring(), set()
    for seed in range(12):
        rng = random.Random(seed)
        shift = int(kind is AffineSpace)
        gens = [
            prod(
                ring.sum(rng.randint(-2, 2) * x for x in ring.gens()) + shift * rng.randint(0, 2)
                for _ in range(2)
            )
            for _ in range(space.dimension_relative() + seed % 4 // 3)
        ]
        if space.subscheme(gens).dimension() > 0 and field is QQ:
            continue
        expected = space.subscheme(gens).rational_points()
        with sage_ssg.options(default=True):
            found = space.subscheme(gens).rational_points()
        assert found == expected and str(found) == str(expected)
        counts.add(len(found))
    assert len(counts) > 2


@pytest.mark.parametrize("unlucky", [False, True])
@pytest.mark.parametrize(("seed", "order"), [(4, 4), (4, 5), (5, 5)])
def test_a_proof_in_stages(seed, order, unlucky, monkeypatch):
    gens, p = identifiability(seed, order), PRIMES[2]
    if unlucky:  # modulo p, the first two are the same
        gens[1] = gens[0] + p * gens[1]
        learn_first_at(monkeypatch, [p])
    run = sage_ssg.compute(gens)
    assert "stages" in run.statistics.route and run.statistics.proved
    assert is_basis_of(gens, list(run.basis), random.Random(0))


def test_stages_end_although_the_core_is_made_of_combinations():
    u, v, x, y = (ring := make_ring(QQ, 4)).gens()
    gens = [u + x * y + x**2, u + y**3 - x, u + x**3 - 2, v**2 - x * y + v]
    plan = stages.Plan(ring, gens, Settings(), 10**9)
    assert plan.has_stages() and plan.basis().polynomials() == singular_basis(ring, gens)


@pytest.mark.parametrize("order", ["degrevlex", "lex"])
@pytest.mark.parametrize("power", [1, 2])
@pytest.mark.parametrize("any_order", [False, True])
def test_stages_undo_powers_and_serve_any_order(order, power, any_order):
    ring = (plain := identifiability(4, 4))[0].parent().change_ring(order=order)
    gens = [f([x ** (power if i % 3 else 1) for i, x in enumerate(ring.gens())]) for f in plain]
    request = Request(ring, order_of(ring), gens, FindBasis(any_order=any_order))
    found = detours._in_stages(request, Settings(), lifting.Dear(None, 10**7, True))()
    expected = Basis.find(ring, gens, Settings(proof=False), order=found.order)
    assert found.statistics.proved and found.order.graded == (any_order or order != "lex")
    assert found.lead_terms() == expected.lead_terms()
    assert found.polynomials() == expected.polynomials()


def test_the_core_lacks_the_generators_that_define_a_coordinate():
    u, v, x, y = make_ring(QQ, 4).gens()
    circle, cubic = x**2 + y**2 - 1, x**3 - y
    left = core([u + v - x * y + circle, 2 * (u + v) - 2 * x * y, cubic, v - u**2 * x])
    assert basis_of(left) != [1] and all(g in u.parent().ideal(left) for g in (circle, cubic))
    assert basis_of(core([u - x * y, v - u**2, circle, cubic])) == basis_of([circle, cubic])
