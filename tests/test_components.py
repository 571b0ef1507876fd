"""Radicals, minimal primes and primary decompositions, of ideals that are built from them."""

import random
from functools import reduce
from itertools import permutations

import pytest
from calls import as_set
from certificates import check_components
from ideals import dense_form, hidden_factors, make_ring, random_gens, random_scalar
from sage.all import GF, QQ, CyclotomicField, Frac, QQbar, QuadraticField, Zmod, matrix, vector
from spies import fresh, stop_at

from sage_ssg import groebner_basis, minimal_primes, options, primary_decomposition, radical, solve
from sage_ssg.operations.components.fibres import Fibres
from sage_ssg.operations.components.primes import PrimeSearch
from sage_ssg.operations.ideal import Ideal
from sage_ssg.settings import Settings

FIELDS = [QQ, GF(2), GF(3), GF(4), GF(32003), GF(2**61 - 1), QuadraticField(2, "a")]
fields = pytest.mark.parametrize("field", FIELDS, ids=str)


def meet(ideals):
    with options(default=True):
        return reduce(lambda a, b: a.intersection(b), ideals)


def irreducible_quadric(x):
    """Its two roots are conjugate, so a component with it falls apart over a larger field."""
    field = x.base_ring()
    if not field.is_finite():
        return x**2 - 3
    return next(f(x) for c in field if (f := field["t"]([c, 1, 1])).is_irreducible())


def planted(field, seed):
    """Pairs of a primary ideal and its prime, in general coordinates. The last is embedded."""
    ring, rng = make_ring(field, 3), random.Random(seed)
    lower, upper = (
        matrix(field, 3, 3, lambda i, j: random_scalar(field, rng) * (i > j) + (i == j))
        for _ in "lu"
    )
    x, y, z = lower * upper.T * vector(ring.gens())
    choices = [
        ([(x * y - z - 1) ** 2], [x * y - z - 1]),
        ([irreducible_quadric(x)], [irreducible_quadric(x)]),
        ([y - 1 - x**2, (z - x**3 - 1) ** 2], [y - 1 - x**2, z - x**3 - 1]),
        ([irreducible_quadric(y), z + x], [irreducible_quadric(y), z + x]),
    ]
    pairs = [*rng.sample(choices, 2), ([z], [z]), ([x, y**2, z**2], [x, y, z])]
    return [tuple(map(ring.ideal, pair)) for pair in pairs]


@fields
@pytest.mark.parametrize("seed", range(3))
def test_planted_components_come_back(field, seed):
    pairs = planted(field, seed)
    ideal, primes = meet(Q for Q, _ in pairs), [P for _, P in pairs]
    assert as_set(minimal_primes(fresh(ideal))) == as_set(primes[:-1])
    assert groebner_basis(radical(fresh(ideal))) == groebner_basis(meet(primes))
    found = primary_decomposition(fresh(ideal))
    assert as_set(P for _, P in found) == as_set(primes)
    assert as_set(Q for Q, _ in found[:-1]) == as_set(Q for Q, _ in pairs[:-1])
    assert groebner_basis(meet(Q for Q, _ in found)) == groebner_basis(ideal)
    assert [P.is_prime(algorithm="ssg") for P in [ideal, *primes]] == [False] + [True] * 4


@pytest.mark.parametrize("field", [QQ, GF(32003)], ids=str)
@pytest.mark.parametrize("order", ["degrevlex", "lex", "wdegrevlex"])
def test_random_ideals_beside_singular(field, order):
    ring, graded = make_ring(field, 4, order), make_ring(field, 4)
    for seed in range(10):
        gens = random_gens(ring, seed, 2 + seed % 3, 3, 2, homogeneous=seed % 2)
        sages = graded.ideal(gens)
        with options(default=True):
            primes, pairs = (
                getattr(ring.ideal(gens), name)()
                for name in ("minimal_associated_primes", "complete_primary_decomposition")
            )
        assert as_set(P.change_ring(graded) for P in primes) == as_set(
            sages.minimal_associated_primes()
        )
        assert as_set(P.change_ring(graded) for _, P in pairs) == as_set(sages.associated_primes())
        assert all(Q.change_ring(graded).is_primary() for Q, _ in pairs)
        assert not pairs or meet(Q for Q, _ in pairs) == ring.ideal(gens)


@pytest.mark.parametrize("p", [2, 3])
def test_inseparable_extensions_in_any_order_of_the_variables(p):
    ring = make_ring(GF(p), 4)
    for x, y, u in permutations(ring.gens(), 3):
        assert as_set(minimal_primes([x**p - u, y**p - u])) == as_set([ring.ideal(x - y, y**p - u)])
    x, y, u, v = ring.gens()
    assert ring.ideal(x**p * v - u**2 - 1 - u, y**p * u - v**2 - v).is_prime(algorithm="ssg")


@pytest.mark.parametrize("p", [2, 3])
def test_a_radical_whose_minimal_polynomials_are_inseparable(p):
    for x, y, u in permutations(make_ring(GF(p), 3).gens()):
        found = radical([x**p - u * (u + 1), y**p - u * (u + 1)])
        assert found == x.parent().ideal(x - y, y**p - u * (u + 1))


@fields
@pytest.mark.parametrize("seed", [0, 1, 2, 78])
def test_multiple_and_conjugate_components(field, seed):
    check_components(hidden_factors(field, seed))


@fields
def test_components_keep_their_bases_past_linear_definitions(field):
    w, x, y, z, u = make_ring(field, 5).gens()
    gens = [w + x + y + u, (x - 1) * (x * z - y), y**2 * (z**2 + z + 1)]
    for ideal in [radical(gens), *minimal_primes(gens)]:
        assert list(ideal.groebner_basis("ssg")) == list(groebner_basis(list(ideal.gens())))
    assert radical(gens) == meet(minimal_primes(gens))
    assert meet(Q for Q, _ in primary_decomposition(gens)) == w.parent().ideal(gens)


def test_a_field_too_small_for_a_separating_form():
    ring = make_ring(GF(2), 4)
    gens = [x**4 + x for x in ring.gens()[:3]] + [ring.gen(3)]
    assert len(minimal_primes(gens)) == 8 + (64 - 8) // 2
    x, y, z, w = ring.gens()
    assert ring.ideal(x**2 + x + 1, y**3 + y + 1, z**2 + z + x, w).is_prime(algorithm="ssg")


@fields
def test_a_dense_curve_is_prime_and_two_are_not(field):
    ring, rng = make_ring(field, 3), random.Random(5)
    f, g, h = (dense_form(ring, 2, rng) for _ in range(3))
    if field.characteristic() in (2, 3):  # where random forms may well be special
        assert meet(minimal_primes([f * g, h])) == radical([f * g, h])
    else:
        assert ring.ideal(f, h).is_prime(algorithm="ssg")
        assert as_set(minimal_primes([f * g + h * ring.gen(0), h])) == as_set(
            map(ring.ideal, [(f, h), (g, h)])
        )


@pytest.mark.parametrize("field", [QQ, GF(32003)], ids=str)
def test_a_complete_intersection_needs_no_generic_fibre(field, monkeypatch):
    """Its top forms vanish on more than a curve, so the quotient is not free over linear forms."""
    x, y, u, v = (ring := make_ring(field, 4)).gens()
    gens = [x**2 * y**2 + u**3 - v**2 * x + 1, x**2 * u**2 + y**3 + v**3 + u * v - 2]
    monkeypatch.setattr(Fibres, "generic", None)
    assert ring.ideal(gens).is_prime("ssg")
    assert groebner_basis(radical(gens)) == groebner_basis(gens)


@pytest.mark.parametrize("field", [QQ, GF(32003)], ids=str)
def test_a_factor_of_a_generator_leaves_an_unmixed_part(field, monkeypatch):
    x, y, u, v = (ring := make_ring(field, 4)).gens()
    f, g = x**2 * y**2 + u**3 - v**2 * x + 1, x**2 * u**2 + y**3 + v**3 + u * v - 2
    known, family = [], Fibres.unmixed_family
    monkeypatch.setattr(Fibres, "unmixed_family", lambda *a: known.append(a[2]) or family(*a))
    found = minimal_primes([f, g * (h := y * v + x + 1)])
    assert as_set(found) == as_set([ring.ideal(f, g), ring.ideal(f, h)])
    assert any(known)


@pytest.mark.parametrize("field", [QQ, GF(32003)], ids=str)
def test_a_generator_splits_although_no_element_of_the_basis_does(field, monkeypatch):
    ring, rng = make_ring(field, 4), random.Random(1)
    e, f, g, h = (dense_form(ring, 2, rng) for _ in range(4))
    monkeypatch.setattr(Fibres, "minimal_polynomial", None)
    assert as_set(minimal_primes([e * f, g, h])) == as_set(ring.ideal(a, g, h) for a in (e, f))


def test_a_prime_whose_fibres_all_split_modulo_primes():
    """The Galois group has no element of order 8."""
    x, y, z, t = make_ring(QQ, 4).gens()
    gens = [x**2 - t**2 - 1, y**2 - t**2 - 2, z**2 - t**2 - 5]
    assert as_set(minimal_primes(gens)) == as_set([x.parent().ideal(gens)])


def test_what_holds_only_modulo_a_prime_is_not_believed():
    """Modulo the primes that are tried first, one factor is a constant."""
    x, y, z = (ring := make_ring(QQ, 3)).gens()
    f, g = x**3 - y * z - y, y**2 * x - z**3 - z - 1
    h = 32003 * 32009 * 32027 * (x * z + y**2) + 1
    assert len(minimal_primes([f * h + x * g, g])) == 2
    assert not ring.ideal(f * h + x * g, g).is_prime("ssg")
    assert groebner_basis(radical([f * h**2 + x * g, g])) == groebner_basis([f * h, g])


def test_a_generator_whose_first_factor_is_regular():
    x, y, z = (ring := make_ring(QQ, 3)).gens()
    f, g, h = x**2 + y * z - 2, x * y + z**2 + x - 1, x * z + y**2 - 3 * x + 1
    gens = [(x + 1) * g * h, f, (x + 2) * g * h]
    assert as_set(minimal_primes(gens)) == as_set([ring.ideal(f, g), ring.ideal(f, h)])


def test_components_that_no_element_of_the_basis_shows():
    x, y, z = QQ["x,y,z"].gens()
    assert len(minimal_primes([x**2 - 2 * z**2 - 2, y**2 - 8 * z**2 - 8])) == 2
    assert len(minimal_primes([x**2 - 2, y**2 - 3, z**2 - 6])) == 2
    assert len(minimal_primes(CyclotomicField(3)["x,y"]("x^3 - y^3"))) == 3


def test_extremes_and_refusals():
    ring = QQ["x,y"]
    x, y = ring.gens()
    assert (minimal_primes(ring.ideal(1)), primary_decomposition(ring.ideal(1))) == ([], [])
    assert minimal_primes(ring.ideal(0)) == [ring.ideal(0)] == [radical(ring.ideal(0))]
    assert primary_decomposition([x**40]) == [(ring.ideal(x**40), ring.ideal(x))]
    assert [ring.ideal(f).is_prime(algorithm="ssg") for f in (0, 1, x, x * x)] == [1, 0, 1, 0]
    assert radical([QQbar["x,y"]("x^2*y")]).gens() == [QQbar["x,y"]("x*y")]
    assert len(minimal_primes(QQ["t"]("t^3 - t"))) == 3
    assert len(minimal_primes(ring.quotient(x * y).ideal(0))) == 2
    for base in (Frac(QQ["a"]), Zmod(6)):
        with pytest.raises(ValueError, match="field"):
            minimal_primes(base["x,y"].gens())
    with pytest.raises(ValueError, match="minimal_primes"):
        solve([x * y])


def test_progress_interrupts_and_memory(monkeypatch, capsys):
    a = matrix(3, 3, make_ring(QQ, 9).gens())
    gens = [a[i : i + 2, j : j + 2].det() for i in range(2) for j in range(2)]
    assert len(minimal_primes(gens, prot=True)) == 3
    assert "3 found" in capsys.readouterr().out
    with pytest.raises(MemoryError):
        primary_decomposition(gens, memory_limit=1000)
    stop_at(monkeypatch, "primes", 2)
    with pytest.raises(KeyboardInterrupt):
        minimal_primes(gens, prot=True)
    stop_at(monkeypatch, "parts", 1)
    with pytest.raises(KeyboardInterrupt):
        radical(gens, prot=True)


@pytest.mark.parametrize("field", [QQ, GF(2), GF(32003)])
def test_what_is_seen_to_be_irreducible_is_so(field):
    ring, rng, spared = make_ring(field, 3), random.Random(5), 0
    search = PrimeSearch(Ideal(ring, [], Settings()))

    def short():
        terms = range(rng.randint(1, 3))
        return sum(ring.prod(rng.choices(ring.gens(), k=rng.randrange(3))) for _ in terms)

    for f in filter(None, (short() * short() for _ in range(300))):
        if search._is_seen_to_be_irreducible(f):
            assert [e for _, e in f.factor()] == [1]
            spared += 1
    assert spared > 10
