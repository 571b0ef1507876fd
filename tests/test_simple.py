"""ssg:simple: Singular's bases, the counts that the input fixes, and extending a basis."""

import random

import pytest
from ideals import ORDER_NAMES, benchmark, dense_form, make_ring, random_ideal
from oracle import singular_basis
from sage.all import GF, QQ

from sage_ssg.settings import Settings
from sage_ssg.textbook import simple
from sage_ssg.textbook.classic import f5


@pytest.mark.parametrize(
    ("name", "added", "zeros"),
    [
        ("cyclic-4", 7, 1),
        ("cyclic-5", 39, 0),
        ("cyclic-6", 155, 8),
        ("katsura-6", 32, 0),
        ("katsura-7", 64, 0),
        ("eco-6", 73, 0),
        ("noon-4", 33, 0),
    ],
)
def test_counts_of_the_minimal_signature_basis(name, added, zeros):
    ring, gens = benchmark(name, GF(32003))
    run = simple.groebner_basis(ring, gens, Settings())
    assert run.basis == singular_basis(ring, gens)
    assert (run.statistics.elements_added, run.statistics.zero_reductions) == (added, zeros)


@pytest.mark.parametrize("engine", [simple, f5])
@pytest.mark.parametrize("order", ["degrevlex", "lex"])
@pytest.mark.parametrize("degrees", [(2, 2, 2, 2), (3, 1, 2), (2, 3, 3)])
def test_regular_sequences_have_no_zero_reduction(engine, order, degrees):
    ring, rng = make_ring(GF(32003), 4, order), random.Random(0)
    gens = [dense_form(ring, d, rng, homogeneous=True) for d in degrees]
    assert ring.ideal(gens).dimension() == 4 - len(gens)
    statistics = engine.groebner_basis(ring, gens, Settings()).statistics
    assert statistics.zero_reductions == 0
    assert statistics.elements_added > len(gens)


@pytest.mark.parametrize("order", ORDER_NAMES)
def test_extend_starts_from_a_basis_and_only_from_a_basis(order):
    for seed in range(10):
        ring, gens = random_ideal(GF(101), order, seed)
        expected = singular_basis(ring, gens)
        start = [3 * g for g in singular_basis(ring, gens[:2])] + [ring.zero()]
        run = simple.extend(ring, start, gens[2:], Settings())
        assert run.basis == expected
        assert "from the given basis" in run.statistics.route
        assert simple.extend(ring, gens[:2], gens[2:], Settings()).basis == expected


def test_extend_says_when_it_was_given_no_basis():
    ring = make_ring(QQ, 2)
    x, y = ring.gens()
    run = simple.extend(ring, [x**2 - y, x * y - 1], [], Settings())
    assert run.basis == [x**2 - y, x * y - 1, y**2 - x]
    assert "not a Gröbner basis" in run.statistics.route
