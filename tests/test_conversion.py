"""The two ways from the kernel's results to Sage's polynomials."""

import gc
import pickle
from contextlib import contextmanager
from types import SimpleNamespace

import pytest
from ideals import ORDER_NAMES, benchmark, finite_fields, make_ring, quadrics, random_gens
from oracle import basis_of, singular_basis
from sage.all import (
    GF,
    QQ,
    BooleanPolynomialRing,
    PolynomialRing,
    QuadraticField,
    Zmod,
    next_prime,
    previous_prime,
    prod,
    seed,
)
from sage.rings.polynomial.multi_polynomial_libsingular import MPolynomialRing_libsingular

from sage_ssg import compute
from sage_ssg.binding import _kernel, conversion, singular_rings
from sage_ssg.binding.boolean_rings import BooleanConverter, Cover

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


@pytest.mark.parametrize("bits", [8, 16, 29, 31, 32, 64])
def test_the_primes_on_both_sides_of_a_word_size(bits):
    for p in (previous_prime(2**bits), next_prime(2**bits)):
        for field in (GF(p), Zmod(p)):
            ring, gens = benchmark("katsura-6" if field is GF(p) else "katsura-3", field)
            assert singular_rings.layout_of(ring).knows_numbers
            assert basis_of(gens) == singular_basis(ring, gens)


def test_a_large_system_takes_the_kernel_and_the_fast_way(monkeypatch):
    ring, gens = benchmark("katsura-11", GF(2**31 - 1))
    monkeypatch.setattr(conversion.Converter, "_made_plainly", None)
    monkeypatch.setattr(conversion.Converter, "terms", None)
    run = compute(gens)
    assert run.statistics.route.startswith("kernel")
    assert ring.ideal([g.lm() for g in run.basis]).vector_space_dimension() == 2**10


@pytest.mark.parametrize("field", [GF(7), GF(2**31 - 1), GF(2**89 - 1), GF(9), QQ], ids=str)
def test_numbers_that_are_not_what_they_seem_are_not_followed(field):
    """Residues, pointers and tagged integers are each tried as all three kinds."""
    ring = make_ring(field, 2)
    assert not _kernel.Layout(ring, [(1, 1), (2**200 + 1, 2**201 + 2)]).knows_numbers


@pytest.mark.parametrize("fault", ["unknown ring", "wrong terms", "unknown numbers"])
def test_a_sage_that_is_built_otherwise_gets_the_plain_way(monkeypatch, fault):
    class Spoilt(_kernel.Layout):
        def rebuilt(self, f):
            return 2 * f

    ring = PolynomialRing(GF(2**31 - 1), 3, fault.replace(" ", "_"))
    if fault == "unknown ring":
        monkeypatch.setattr("sage.libs.singular.ring.ring_refcount_dict", {})
    elif fault == "wrong terms":
        monkeypatch.setattr(_kernel, "Layout", Spoilt)
    else:
        monkeypatch.setattr(singular_rings, "_constants", lambda field: [(-1, 1)])
    with disabled_collector():  # a ring that dies now would look for its count in vain
        layout = singular_rings.layout_of(ring)
        monkeypatch.undo()
    assert not layout.knows_numbers if fault == "unknown numbers" else layout is None
    assert basis_of(quadrics(ring)) == singular_basis(ring, quadrics(ring))


@contextmanager
def disabled_collector():
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


@pytest.mark.parametrize("order", ORDER_NAMES)
@pytest.mark.parametrize(
    "field",
    [GF(2), GF(2**61 - 1), GF(9), QQ, QuadraticField(2), QQ["t"].fraction_field(), GF(2**29 + 11)],
    ids=str,
)
def test_moving_between_rings(monkeypatch, field, order):
    source, target = make_ring(field, 4, "deglex"), make_ring(field, 4, order)
    assert singular_rings.layout_of(source) and singular_rings.layout_of(target)
    gens = [*random_gens(source, 1, count=3, degree=4, terms=12), source.zero()]
    gens += [gens[0] ** 2 * field.gen(), source.gen(1) * (source.gen(0) - 1)]
    a, b, c, h = target.gens()
    expected = [target(f(target.one(), c, a, b)) for f in gens]
    for _ in ("linked", "plain"):
        assert singular_rings.moved(gens, target, [None, 2, 0, 1]) == expected
        [f] = singular_rings.moved(
            [sum(source.gens()[1:]) + 1], target, [None, 0, 1, 2], weights=[1, 1, 2, 5]
        )
        assert f == a * h**4 + b * h**3 + c + h**5
        monkeypatch.setattr(singular_rings, "layout_of", lambda ring: None)


def test_moving_checks_exponents_and_positions():
    x, y = PolynomialRing(GF(7), "x,y").gens()
    narrow = make_ring(GF(7), 8)
    with pytest.raises(OverflowError, match="exponent 1000000,"):
        singular_rings.moved([x**1000000], narrow)
    with pytest.raises(OverflowError, match="exponent 1000000,"):
        singular_rings.moved([x + 1], narrow, weights=[10**6, 1])
    for positions in ([0], [0, 0], [0, 8], [0, -1]):
        with pytest.raises(ValueError, match="position"):
            singular_rings.moved([x + y], narrow, positions)


@pytest.mark.parametrize(
    "order", ["lex", "deglex", "degneglex", "degrevlex", "deglex(3),deglex(6)"]
)
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_boolean_polynomials(order):
    ring = BooleanPolynomialRing(9, "b", order=order)
    variables = [3, 1, 4, 0, 5, 8, 2, 6, 7]
    fast, plain = BooleanConverter(ring, variables), BooleanConverter(ring, variables)
    covers = [
        Cover(c.forest, ring.cover_ring(), [*map(variables.index, range(9))]) for c in (fast, plain)
    ]
    assert fast.diagrams
    plain.diagrams = covers[1]._layout = None
    with seed(1):
        drawn = [ring.random_element(degree=d, terms=5 * d) for d in range(1, 10)]
    for f in [ring.zero(), ring.one(), prod(x + 1 for x in ring.gens()), *drawn]:
        for converter, cover in zip((fast, plain), covers, strict=True):
            lifted = cover.lifted(converter.read(f))
            assert lifted == cover.ring(str(f))
            assert converter.written([cover.lowered(lifted), cover.lowered(lifted**2)]) == [f, f]


def test_diagrams_that_are_built_otherwise_are_not_followed():
    element = SimpleNamespace(navigation=lambda: 12345)
    ring = SimpleNamespace(zero=lambda: element, one=lambda: element)
    with pytest.raises(RuntimeError, match="not as expected"):
        _kernel.Diagrams(ring, [element])
