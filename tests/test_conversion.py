"""The two ways from the kernel's results to Sage's polynomials."""

import pickle

import pytest
from ideals import ORDER_NAMES, benchmark, finite_fields, make_ring, quadrics, random_gens
from oracle import basis_of, singular_basis
from sage.all import GF, QQ, PolynomialRing
from sage.rings.polynomial.multi_polynomial_libsingular import MPolynomialRing_libsingular

from sage_ssg.binding import conversion

FIELDS = finite_fields() | {"QQ": QQ}


@pytest.mark.parametrize("name", FIELDS)
def test_singulars_rings_take_the_fast_way_and_it_equals_the_plain_one(monkeypatch, name):
    for n, order in [
        (1, "lex"),
        (2, "degrevlex"),
        (3, "mixed-block"),
        (4, "matrix"),
        (40, "deglex"),
    ]:
        ring = make_ring(FIELDS[name], n, order)
        converter = conversion.converter_for(ring)
        assert bool(converter.layout) == isinstance(ring, MPolynomialRing_libsingular)
        gens = random_gens(ring, n, count=2, degree=2, terms=4)
        fast = basis_of(gens)
        monkeypatch.setattr(converter, "layout", None)
        assert [g.dict() for g in basis_of(gens)] == [g.dict() for g in fast]


@pytest.mark.parametrize("order", ORDER_NAMES)
@pytest.mark.parametrize("field", [GF(32003), GF(2**31 - 1), GF(2**8), QQ], ids=str)
def test_linked_polynomials_are_ordinary_ones(field, order):
    ring, gens = benchmark("katsura-4", field, order)
    for g in basis_of(gens):
        plain = ring(g.dict())
        assert (str(g), hash(g), g.lm(), g.degree()) == (
            str(plain),
            hash(plain),
            plain.lm(),
            plain.degree(),
        )
        assert g * g - plain**2 == 0 and pickle.loads(pickle.dumps(g)) == plain


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("p", [32003, 2**31 - 1])
def test_a_result_that_fills_blocks_of_pages(p, threads):
    ring, gens = benchmark("katsura-12", GF(p))
    kept = basis_of(gens, threads=threads)
    assert sum(g.number_of_terms() for g in kept) > 10**6
    # Pages that other terms have left are used again.
    kept = kept[::40]
    again = basis_of(gens, threads=threads)
    assert kept == again[::40] and again[-1] == ring(again[-1].dict())
    assert all((g + g) - g == h for g, h in zip(kept, again[::40], strict=True))


def test_rationals_on_both_sides_of_singulars_small_integers():
    ring = make_ring(QQ, 2)
    x, y = ring.gens()
    sizes = [2**bits + step for bits in (0, 27, 28, 31, 59, 60, 61, 62, 63, 64) for step in (-1, 0)]
    values = [sign * QQ((n, d)) for n in sizes for sign in (1, -1) for d in (1, 7, 2**64)]
    f = x**200 + sum(c * y**i for i, c in enumerate(values))
    [g] = basis_of([3 * f])
    assert g == f and g - f == 0 and (g + 1) * 7 == 7 * f + 7


@pytest.mark.parametrize("fault", ["no layout", "wrong terms"])
def test_a_sage_that_is_built_otherwise_gets_the_plain_way(monkeypatch, fault):
    def refuse(ring, codes):
        raise RuntimeError("new_MP is not exported")

    if fault == "no layout":
        monkeypatch.setattr(conversion, "_measure_layout", refuse)
    else:
        real = conversion.Converter.polynomials
        spoil = lambda self, *args: [[2 * g for g in parts] for parts in real(self, *args)]  # noqa: E731
        monkeypatch.setattr(conversion.Converter, "polynomials", spoil)
    ring = PolynomialRing(GF(32003), 3, fault.replace(" ", "_"))
    assert conversion.converter_for(ring).layout is None
    monkeypatch.undo()
    assert basis_of(quadrics(ring)) == singular_basis(ring, quadrics(ring))
