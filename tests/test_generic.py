"""The Python route: its fields, its choice of order, and cofactors."""

import pytest
from ideals import ORDER_NAMES, benchmark, infinite_fields, make_ring, random_gens, random_ideal
from oracle import generate_the_syzygies, singular_basis
from sage.all import AA, GF, QQ, PolynomialRing, QQbar

import sage_ssg
from sage_ssg.routes.symbolic import generic
from sage_ssg.settings import Settings
from sage_ssg.textbook import basis_run
from sage_ssg.textbook.classic import gm

FIELDS = infinite_fields() | {"GF(p^2)": GF((2**31 - 1, 2), "i")}


@pytest.fixture(params=["directly", "by degrevlex", "handing over"])
def way(request, monkeypatch):
    """Force each path of the route, whatever the counts say."""
    choice = 1 if request.param == "by degrevlex" else 0
    monkeypatch.setattr(generic, "first_to_finish", lambda *ways: ways[1 - choice]())
    if request.param == "handing over":
        monkeypatch.setattr(basis_run, "has_outgrown", lambda elements, minimal: elements > 3)
    return request.param


def combine(row, gens):
    return sum(q * f for q, f in zip(row, gens, strict=True))


def check_cofactors(ring, gens, expected):
    basis, rows = sage_ssg.change_matrix(gens)
    assert basis == expected == [combine(row, gens) for row in rows]
    assert all(q.parent() is ring for row in rows for q in row)
    member = combine(random_gens(ring, 0, count=len(gens), degree=1), gens)
    assert combine(generic.cofactors(ring, gens, Settings(), [member])[0], gens) == member
    assert (generic.cofactors(ring, gens, Settings(), [member + 1]) is None) == (basis != [1])
    syzygies = sage_ssg.syzygies(gens)
    assert syzygies
    assert all(any(row) and not combine(row, gens) for row in syzygies)


@pytest.mark.parametrize("order", ORDER_NAMES)
def test_every_order_by_every_path(way, order):
    for seed in range(6):
        ring, gens = random_ideal(GF(101), order, seed, count=2 + seed % 2)
        check_cofactors(ring, gens, singular_basis(ring, gens))


@pytest.mark.parametrize("name", FIELDS)
@pytest.mark.parametrize("n", [2, 3])
def test_every_field_by_every_path(way, name, n):
    ring, gens = random_ideal(FIELDS[name], "lex", 3, n=n, count=2, degree=2)
    gens[0] /= gens[1].lc()
    expected = gm.groebner_basis(ring, gens, Settings()).basis
    assert len(expected) > 1
    check_cofactors(ring, gens, expected)
    elements = generic.signature_basis(ring, gens, Settings()).elements
    assert {g.lt() for g in expected} <= {e.polynomial.lt() for e in elements}


@pytest.mark.parametrize("field", [AA, QQbar])
def test_algebraic_numbers(way, field):
    ring = make_ring(field, 2, "lex")
    x, y = ring.gens()
    a, b = field(2).sqrt(), field(3 if field is AA else -3).sqrt()
    check_cofactors(ring, [x**2 - a * y, x * y - b], [x - a / b * y**2, y**3 - b**2 / a])
    assert generic.groebner_basis(ring, [2 * x], Settings()).basis == [x]
    assert generic.groebner_basis(ring, [], Settings()).basis == []
    assert generic.cofactors(ring, [2 * x], Settings(), [b * x]) == [[b / 2]]


@pytest.mark.parametrize("order", ["degrevlex", "lex", "wdegrevlex"])
def test_syzygies_generate_singulars_module(way, order):
    for seed in range(8):
        ring, gens = random_ideal(GF(101), order, seed, count=4, terms=2 + seed % 2, degree=2)
        gens += [gens[0], ring.zero()] if seed < 2 else []
        assert generate_the_syzygies(ring, gens, sage_ssg.syzygies(gens))


@pytest.mark.parametrize(("count", "change"), [(4, "FGLM"), (3, "Hilbert")])
@pytest.mark.parametrize("way", ["by degrevlex"], indirect=True)
def test_the_route_names_the_change_of_order(way, count, change):
    ring, gens = benchmark("katsura-4", GF(32003), "lex")
    run = generic.groebner_basis(ring, gens[:count], Settings())
    assert run.basis == singular_basis(ring, gens[:count])
    assert change in run.statistics.route


def test_lex_input_that_needs_a_change_of_order():
    ring, gens = benchmark("katsura-6", QQ, "lex")
    graded = ring.change_ring(order="degrevlex")
    known = graded.ideal(singular_basis(graded, [graded(f) for f in gens]))
    run = generic.groebner_basis(ring, gens, Settings())
    assert run.basis == sorted(
        (g / g.lc() for g in known.transformed_basis("fglm", ring)), reverse=True
    )
    assert "FGLM" in run.statistics.route


def test_lex_input_that_is_nearly_a_basis():
    ring = make_ring(FIELDS["cubic"], 6, "lex")
    gens = [sum(x**k for x in ring.gens()) - ring.base_ring().gen() * k for k in range(1, 7)]
    run = generic.groebner_basis(ring, gens, Settings())
    assert run.basis == singular_basis(ring, gens)
    assert "degrevlex" not in run.statistics.route


def test_degree_falls_are_handed_over():
    ring, gens = benchmark("reimer-5", GF(32003))
    run = generic.groebner_basis(ring, gens, Settings())
    assert run.basis == singular_basis(ring, gens)
    assert "Gebauer-Möller" in run.statistics.route


def test_a_parameter_with_a_variables_name():
    field = QQ["x"].fraction_field()
    ring = PolynomialRing(field, "x,y", order="lex", implementation="generic")
    gens = [ring({(1, 0): 1, (0, 1): field.gen()}), ring({(1, 0): 1, (0, 1): 1})]
    assert generic.groebner_basis(ring, gens, Settings()).basis == list(ring.gens())


def test_cofactors_of_nothing():
    ring = make_ring(QQ, 2, "lex")
    zero = ring.zero()
    assert generic.cofactors(ring, [], Settings(), [zero]) == [[]]
    assert generic.cofactors(ring, [zero], Settings(), [ring.one()]) is None
