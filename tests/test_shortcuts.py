"""Generators with high powers, against normal forms that Sage finds by squaring."""

import random

import pytest
from ideals import ORDER_NAMES, benchmark, make_ring, quadrics, random_ideal
from oracle import basis_of, singular_basis
from sage.all import GF, QQ, prod
from spies import widest_matrix

import sage_ssg


def normal_form(monomial, basis):
    ring, exponents = monomial.parent(), monomial.exponents()[0]
    if not any(exponents):
        return ring.one().reduce(basis)
    root = normal_form(ring.monomial(*(e // 2 for e in exponents)), basis)
    return (root**2 * ring.monomial(*(e % 2 for e in exponents))).reduce(basis)


@pytest.mark.parametrize("order", ORDER_NAMES)
@pytest.mark.parametrize("field", [GF(2), GF(32003), GF(2**61 - 1), GF(81, "a")], ids=str)
def test_any_error_in_a_normal_form_would_change_the_ideal(field, order):
    ring = make_ring(field, 3, order)
    rng = random.Random(order)
    gens = [x**2 + f - f.lt() for x, f in zip(ring.gens(), quadrics(ring), strict=True)]
    basis = singular_basis(ring, gens)
    if ring.ideal([g.lm() for g in basis]).dimension() > 0:
        gens += [x**4 - x for x in ring.gens()]
        basis = singular_basis(ring, gens)
    for _ in range(3):
        powers = [prod(x ** rng.choice([0, 1, 90, 3001]) for x in ring.gens()) for _ in range(3)]
        far = [sum(m - normal_form(m, basis) for m in part) for part in (powers, powers[:1])]
        assert basis_of([*far, *gens]) == basis


@pytest.mark.parametrize(("name", "p"), [("katsura-4", 1009), ("cyclic-5", 31), ("eco-6", 32003)])
@pytest.mark.parametrize("order", ["degrevlex", "lex"])
def test_field_equations(name, p, order, capsys):
    ring, gens = benchmark(name, GF(p))
    basis = singular_basis(ring, gens)
    rational_points = singular_basis(
        ring, basis + [normal_form(x**p, basis) - x for x in ring.gens()]
    )
    target = ring.change_ring(order=order)
    system = [target(f) for f in gens] + [x**p - x for x in target.gens()]
    assert basis_of(system, prot=True) == singular_basis(target, map(target, rational_points))
    assert widest_matrix(capsys) < 10_000


@pytest.mark.parametrize("order", ["degrevlex", "lex", "block"])
def test_positive_dimension_and_growing_normal_forms(order):
    ring = make_ring(GF(32003), 3, order)
    x, y, z = ring.gens()
    for gens in [
        [x**2 + y * z + 1, x**200 + y**199 + z],
        [x - y - z - 1, x**60 - 1],
        [x**2 - 3, x**20000 + y + 1],
        [x**2 - y * z, x**3001 * y - z**3002],
        [x**2 - y, y**3, x**900 + z**800],
    ]:
        assert basis_of(gens) == singular_basis(ring, gens)


@pytest.mark.usefixtures("lifted")
@pytest.mark.parametrize("proved", [True, False])
def test_lifting_follows_the_shortcuts(proved):
    ring = make_ring(QQ, 3)
    x, y, z = ring.gens()
    for gens in [[x**2 - 3, x**4000 + y + 1], [x**2 - y - 1, y**2 - 2 * x, x**90 * y - z * x**90]]:
        assert basis_of(gens, proof=proved) == singular_basis(ring, gens)


def test_the_unit_ideal_and_cofactors():
    ring, gens = random_ideal(GF(101), "degrevlex", 1, count=2, degree=2)
    x, y, _ = ring.gens()
    assert basis_of([x, x + 1, y**500 - 1]) == [1]
    gens.append(gens[0].lm() ** 12 - 1)
    basis, change = sage_ssg.change_matrix(gens)
    assert [sum(c * f for c, f in zip(row, gens, strict=True)) for row in change] == list(basis)
