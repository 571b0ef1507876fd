"""Sage's methods of ideals give the same answers with default=True as without."""

import gc
import random
import weakref

import pytest
from sage.all import (
    GF,
    QQ,
    ZZ,
    PolynomialRing,
    QQbar,
    QuadraticField,
    TermOrder,
    dumps,
    loads,
    prod,
)
from sage.misc.sageinspect import sage_getargspec, sage_getsource
from sage.rings.ideal import Katsura
from sage.rings.polynomial.multi_polynomial_ideal import MPolynomialIdeal
from sage.structure.proof.proof import WithProof
from spies import Spy, eders_ideal, fresh, widest_matrix

import sage_ssg
from sage_ssg import extend, groebner_basis, normal_forms, options, saturate
from sage_ssg.api import held
from sage_ssg.registration.ideal_methods import ANSWERS

fields = pytest.mark.parametrize("field", [QQ, GF(2), GF(32003), GF(9, "a")], ids=str)
orders = pytest.mark.parametrize(
    "order", ["degrevlex", "lex", TermOrder("wdegrevlex", (2, 1, 3))], ids=["drl", "lex", "weights"]
)


def small_ideal(ring, source, count):
    """Products of short factors from a small stock, so that components meet and repeat."""
    field, terms = ring.base_ring(), [*ring.gens(), ring.one()]
    stock = [
        sum((source.randrange(1, 4) + source.randrange(2) * field.gen()) * t for t in chosen)
        for chosen in (source.sample(terms, source.randrange(1, 4)) for _ in range(6))
    ]
    return ring.ideal([prod(source.choices(stock, k=source.randrange(1, 4))) for _ in range(count)])


def cases(field, order):
    ring, source = PolynomialRing(field, "x,y,z", order=order), random.Random(7)
    x, y, z = ring.gens()
    pairs = [
        (small_ideal(ring, source, 2 + i % 3), small_ideal(ring, source, 1 + i % 2))
        for i in range(6)
    ]
    zero, one, fat = (
        ring.ideal(0, 0),
        ring.ideal(x, x + 1),
        ring.ideal(x**3, (y * y - x - 1) ** 2, z * z - y),
    )
    return [*pairs, (zero, fat), (fat, zero), (one, fat), (fat, one), (fat, ring.ideal(x, y - 1))]


def comparable(result):
    if isinstance(result, MPolynomialIdeal):
        return result.ring(), list(fresh(result).groebner_basis("libsingular:std"))
    if isinstance(result, tuple):
        return [comparable(part) for part in result]
    return type(result), getattr(result, "ring", lambda: None)(), result


def outcome(call, ideal, other, default):
    try:
        with options(default=default):
            result = call(fresh(ideal), fresh(other))
    except (TypeError, ValueError) as error:
        return repr(error)
    return comparable(result)


CALLS = {
    "dimension": lambda I, J: I.dimension(),
    "vector_space_dimension": lambda I, J: I.vector_space_dimension(),
    "hilbert_series": lambda I, J: I.ring().ideal([f.lt() for f in I.gens()]).hilbert_series(),
    "normal_basis": lambda I, J: (I.normal_basis(), I.normal_basis(3)),
    "reduce": lambda I, J: (I.reduce(J.gen(0) ** 2), J.gen(0) in I, I.gen(0) in I),
    "elimination_ideal": lambda I, J: I.elimination_ideal(I.ring().gen(1)),
    "saturation": lambda I, J: I.saturation(J),
    "quotient": lambda I, J: I.quotient(J),
    "intersection": lambda I, J: I.intersection(J),
    "radical": lambda I, J: I.radical(),
    "after_a_basis": lambda I, J: (I.dimension(), I.quotient(J), I.groebner_basis()),
}


@fields
@orders
@pytest.mark.parametrize("name", CALLS)
def test_the_answer_is_sages(field, order, name):
    for ideal, other in cases(field, order):
        assert outcome(CALLS[name], ideal, other, True) == outcome(CALLS[name], ideal, other, False)


@pytest.mark.parametrize("name", ["saturation", "quotient", "elimination_ideal", "dimension"])
@pytest.mark.parametrize("field", [QuadraticField(2), ZZ], ids=["number field", "ZZ"])
def test_other_coefficients(field, name):
    for ideal, other in cases(field, "degrevlex")[:2]:
        assert outcome(CALLS[name], ideal, other, True) == outcome(CALLS[name], ideal, other, False)


def test_singular_is_not_asked(monkeypatch):
    monkeypatch.setattr("sage.libs.singular.function_factory.ff", None)
    monkeypatch.setattr(MPolynomialIdeal, "_groebner_basis_libsingular", None)
    ideal, other = cases(QQ, "degrevlex")[-1]
    for call in CALLS.values():
        with options(default=True):
            call(fresh(ideal), other)


@pytest.mark.parametrize("field", [QQ, GF(101)], ids=str)
def test_transformed_basis(field):
    x, y, z = field["x,y,z"].gens()
    ideal = x.parent().ideal(2 * x**2 + y - 1, 3 * y**2 - z * x, 7 * z**2 - 5 * x)
    for call in (
        lambda I, J: I.transformed_basis("fglm"),
        lambda I, J: I.transformed_basis("fglm", I.ring().change_ring(order="deglex")),
        lambda I, J: I.transformed_basis("awalk2"),
    ):
        assert outcome(call, ideal, ideal, True) == outcome(call, ideal, ideal, False)
    other = PolynomialRing(field, "z,x,y", order="lex")
    assert ideal.transformed_basis("ssg", other) == other.ideal(ideal.gens()).groebner_basis()


def test_the_name_works_without_the_default(monkeypatch):
    spy = Spy(monkeypatch)
    ideal = Katsura(PolynomialRing(GF(101), 3, "x"))
    x = ideal.ring().gen(0)
    assert ideal.normal_basis(algorithm="ssg", threads=3) == fresh(ideal).normal_basis()
    assert [settings.threads for settings in spy.calls] == [3]
    assert ideal.elimination_ideal(x, "ssg") == fresh(ideal).elimination_ideal(x)
    with pytest.raises(NameError, match="only 'ssg'"):
        ideal.normal_basis(algorithm="ssg:f4")
    with pytest.raises(ValueError, match="deg_bound"):
        ideal.variety(algorithm="ssg", deg_bound=2)


def test_saturate_takes_polynomials_and_restated_rings():
    x, y = QQbar["x,y"].gens()
    root = QQbar(2).sqrt()
    assert saturate([(x - root) ** 2 * y], x - root).gens() == [y]
    u, v = QQ["x,y"].quotient(["x^2*y - x^2"]).gens()
    assert saturate([u * v**2 - u * v], [u]).gens() == [v - 1]
    assert normal_forms([x * x, y], [x - root]) == [2, y]


def test_weights_shrink_the_matrices_of_an_elimination(capsys):
    s, t, x, y, z = GF(32003)["s,t,x,y,z"].gens()
    graph = [x - (s + t + 1) ** 3, y - (s - t + 2) ** 3 - s, z - (s + 3 * t) ** 3 - t * t]
    found = sage_ssg.eliminate(graph, [s, t], prot=True)
    assert widest_matrix(capsys) < 2500
    assert found == s.parent().ideal(graph).elimination_ideal([s, t])


@pytest.mark.parametrize("name", [answer.__name__ for answer in ANSWERS])
def test_help_is_unchanged_and_unregister_undoes(name):
    def help_texts():
        method = getattr(eders_ideal(), name)
        return method.__doc__, sage_getsource(method), sage_getargspec(method)

    ours = help_texts()
    sage_ssg.unregister()
    try:
        assert (name in vars(MPolynomialIdeal)) == (name == "reduce")
        assert help_texts() == ours
    finally:
        sage_ssg.register()


@pytest.mark.parametrize("field", [QQ, GF(32003)], ids=str)
def test_questions_leave_the_basis_in_the_kernel(monkeypatch, field):
    ideal = Katsura(PolynomialRing(field, 8, "x"))
    x, y = ideal.ring().gens()[-2:]
    spy = Spy(monkeypatch)
    with options(default=True):
        assert (ideal.dimension(), ideal.vector_space_dimension()) == (0, 128)
        assert ideal.gen(2) * x in ideal
        remainder = ideal.reduce(x**3 * y)
        assert held.look_up(ideal, True).basis.in_kernel
        assert not loads(dumps(ideal)).groebner_basis.is_in_cache()
        assert all(ideal.reduce(x**3 * y) == remainder for _ in range(10))
        assert not held.look_up(ideal, True).basis.in_kernel
        assert ideal.groebner_basis()[0] is held.look_up(ideal, True).basis.polynomials()[0]
    assert len(spy.calls) == 1
    assert remainder == (x**3 * y).reduce(list(ideal.groebner_basis()))


def test_an_unproved_basis_is_not_served_to_a_call_that_wants_a_proof(monkeypatch):
    spy, ideal = Spy(monkeypatch), eders_ideal(QQ)
    with options(default=True):
        with WithProof("polynomial", False):
            ideal.dimension()
            ideal.vector_space_dimension()
        ideal.dimension()
        normal_forms([1], ideal, proof=False)
    assert [settings.proof for settings in spy.calls] == [False, True]


def test_a_basis_dies_with_its_owner():
    ideal = eders_ideal()
    normal_forms([1], ideal)
    sequence = groebner_basis(ideal)
    bases = [weakref.ref(held.look_up(owner, True).basis) for owner in (ideal, sequence)]
    del ideal, sequence
    gc.collect()
    assert [basis() for basis in bases] == [None, None]


@fields
@orders
def test_extend_from_a_kept_a_foreign_and_a_false_basis(field, order):
    for ideal, other in cases(field, order):
        basis, expected = groebner_basis(ideal), groebner_basis(ideal + other)
        for start in (basis, list(basis), ideal):
            assert extend(start, other.gens()) == expected


def test_extend_repeats_no_work(capsys):
    ideal = Katsura(PolynomialRing(GF(32003), 7, "x"))
    basis = groebner_basis(ideal)
    assert extend(basis, ideal.gen(1), prot=True) == basis
    assert capsys.readouterr().out.count(" x ") <= 2


def test_a_sequence_that_was_added_to_is_no_longer_taken_for_a_basis():
    x, y = QQ["x,y"].gens()
    basis = groebner_basis([x * y - 1])
    basis += [x - 2]
    assert extend(basis, []) == [x - 2, y - QQ(1) / 2]
    assert normal_forms([x], basis) == [2]


def test_a_subclass_keeps_its_own_way_to_a_basis(monkeypatch):
    class Special(MPolynomialIdeal):
        def groebner_basis(self):
            return self.gens()

    x, y = QQ["x,y"].gens()
    spy, ideal = Spy(monkeypatch), Special(x.parent(), [x - 1, y * y])
    with options(default=True):
        assert (ideal.reduce(x), ideal.dimension(), spy.calls) == (1, 0, [])
    assert normal_forms([x], ideal) == [1]
