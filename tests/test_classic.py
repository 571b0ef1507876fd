"""What sets the classic methods apart, and the settings of the generic signature algorithm."""

import pytest
from ideals import ORDER_NAMES, benchmark, random_ideal
from oracle import singular_basis
from sage.all import GF

from sage_ssg.routes.symbolic import generic
from sage_ssg.settings import Settings
from sage_ssg.textbook.classic import buchberger, f4, f5, gm, sba
from sage_ssg.textbook.module_orders import MODULE_ORDERS

FIELD = GF(32003)
UNGRADED = ("lex", "invlex", "block", "mixed-block", "matrix")


@pytest.mark.parametrize("rewrite_order", sba.REWRITE_ORDERS)
@pytest.mark.parametrize("module_order", MODULE_ORDERS)
def test_every_setting_of_sba(module_order, rewrite_order):
    settings = Settings(module_order=module_order, rewrite_order=rewrite_order)
    ideals = [
        random_ideal(
            GF(3), order, seed, homogeneous=module_order == "degree-pot" and order in UNGRADED
        )
        for order in ORDER_NAMES
        for seed in range(5)
    ]
    for ring, gens in [*ideals, benchmark("cyclic-5", FIELD), benchmark("eco-5", FIELD)]:
        assert sba.groebner_basis(ring, gens, settings).basis == singular_basis(ring, gens)


@pytest.mark.parametrize("module_order", MODULE_ORDERS)
def test_the_ratio_rewriter_finds_the_minimal_signature_basis(module_order):
    ring, gens = benchmark("eco-6", FIELD)
    minimal = generic.signature_basis(ring, gens, Settings(module_order=module_order))
    ratio, addition = (
        sba.groebner_basis(ring, gens, Settings(module_order=module_order, rewrite_order=order))
        for order in ("ratio", "addition")
    )
    assert ratio.statistics.elements_added == len(minimal.elements)
    assert addition.statistics.elements_added >= len(minimal.elements)
    assert module_order != "pot" or addition.statistics.elements_added > len(minimal.elements)


@pytest.mark.parametrize("engine", [gm, f4, f5, sba])
@pytest.mark.parametrize("name", ["cyclic-5", "reimer-4", "noon-4", "mq-5", "minrank-7"])
def test_benchmarks(engine, name):
    ring, gens = benchmark(name, FIELD)
    assert engine.groebner_basis(ring, gens, Settings()).basis == singular_basis(ring, gens)


@pytest.mark.parametrize("function", [sba.groebner_basis, generic.signature_basis])
@pytest.mark.parametrize("order", UNGRADED)
def test_degree_pot_is_refused_where_it_contradicts_the_term_order(function, order):
    with pytest.raises(ValueError, match="'degree-pot' needs homogeneous generators"):
        function(*random_ideal(FIELD, order, 0), Settings(module_order="degree-pot"))


def test_each_criterion_saves_zero_reductions():
    ring, gens = benchmark("katsura-5", FIELD)
    plain, updated, signed = (
        engine.groebner_basis(ring, gens, Settings()).statistics for engine in (buchberger, gm, f5)
    )
    n = plain.elements_added
    assert plain.zero_reductions + n - len(gens) == n * (n - 1) // 2
    assert plain.zero_reductions > updated.zero_reductions > signed.zero_reductions == 0
