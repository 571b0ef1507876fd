"""A wrong call from Python into the kernel is an exception, and no crash."""

from functools import partial

import pytest
from trials import finding

from sage_ssg.binding import _kernel, job
from sage_ssg.binding._kernel import BY_POSITION, Lifting, Order, Problem, Recording, record
from sage_ssg.binding.coefficients import prime_arithmetic
from sage_ssg.binding.job import Job
from sage_ssg.binding.kernel_orders import on_module, reverse_lexicographic
from sage_ssg.routes.modular.lifting import Host
from sage_ssg.settings import Settings

P = 2**31 - 1
FIELD, ORDER = prime_arithmetic(P), reverse_lexicographic((1, 1))
COFACTORS = on_module(ORDER, ((0, 1), (0, 0)), cofactors=True)
X, Y = [([(0, 2)], 1), ([], 3)], [([(1, 1)], 1), ([(0, 1)], 2)]


def problem(field, rows=(X, Y), task=job.FindBasis(), order=ORDER):  # noqa: B008
    made = Problem(field, order, Job(task))
    for row in rows:
        made.add(row)
    return made


def learned(given):
    host = Host(given, Settings(), lambda result: result)
    host.begun.lifting.learn(host)
    return host.begun.lifting


def with_proof(given):
    return learned(given).finish(Host(given, Settings(), lambda result: result), True)


def reduced(given):
    assert given.reduce(FIELD, P)
    return given


def from_basis(given, order=ORDER):
    given.mark_known(order, problem(FIELD).solve())
    return given


WAYS = {
    "solve": lambda **job: problem(FIELD, **job).solve(),
    "exactly": lambda **job: problem(None, **job).solve_exactly(),
    "modulo": lambda **job: reduced(problem(None, **job)).solve(),
    "lifting": lambda **job: learned(problem(None, **job)),
    "recording": lambda **job: record(problem(FIELD, **job)),
    "integers": lambda **job: problem(None, **job).solve_over_integers(False),
}
JOBS = {
    "no rows": {"rows": []},
    "an empty row": {"rows": [X, []]},
    "a variable too many": {"rows": [[([(2, 1)], 1)]]},
    "a position too many": {"rows": [[([(BY_POSITION, 1)], 1)]]},
    "a test without a claim": {"task": job.FindBasis(job.Restriction.GIVEN_ONLY)},
    "too many targets": {"task": job.NormalForms(3)},
    "no targets": {"task": job.NormalForms(0)},
    "only targets": {"task": job.FindCofactors(2), "order": COFACTORS},
    "cofactors without positions": {"task": job.FindCofactors(1)},
    "syzygies without cofactors": {"task": job.FindSyzygies(0, None)},
    "too many of Koszul's": {"task": job.FindSyzygies(5, None), "order": COFACTORS},
    "no such variable": {"task": job.MinimalPolynomial(2)},
    "homology without a basis": {"task": job.KoszulHomology([0], 2)},
}
OTHERS = {
    "a monomial twice": lambda: problem(FIELD, [X + X]).solve(),
    "no field": lambda: problem(None).solve(),
    "no field for a recording": lambda: record(problem(None)),
    "a field for fractions": lambda: problem(FIELD).solve_exactly(),
    "a field for integers": lambda: problem(FIELD).solve_over_integers(False),
    "no prime": lambda: problem(None).reduce(FIELD, 0),
    "an image of an image": lambda: reduced(reduced(problem(None))),
    "no modulus": lambda: _kernel.Field(0, (), False),
    "an order without rows": lambda: Order([], (1,)),
    "an order with an empty row": lambda: Order([{}], (1,)),
    "an order in other variables": lambda: Order([{3: 1}], (1,)),
    "an order without degrees": lambda: Order([{0: 1}], (0,)),
    "a basis in another ring": lambda: from_basis(
        problem(FIELD, [], order=reverse_lexicographic((1,)))
    ).solve(),
    "a basis over another field": lambda: from_basis(problem(prime_arithmetic(7), [])),
    "a basis after rows": lambda: problem(None).mark_known(ORDER, problem(None).solve_exactly()),
    "a recording from a basis": lambda: record(from_basis(problem(FIELD, []))),
    "an empty shape": lambda: _kernel.widened(problem(FIELD, []), []),
    "other tails": lambda: record(problem(FIELD)).result(b"."),
    "other coefficients": lambda: record(problem(FIELD)).replay([b"."]),
    "no such element": lambda: problem(FIELD).solve().take(9, False),
    "no such tail": lambda: problem(None).solve_exactly().tail(9),
    "values of fractions": lambda: problem(None).solve_exactly().tails_at(1),
    "a replay before a run": lambda: Lifting(problem(None), 0).work_on((0, ([P] * 8, []))),
    "a result before a run": lambda: Lifting(problem(None), 0).result(),
    "a proof that was not prepared": lambda: with_proof(problem(None)),
    "a replay at two primes": lambda: learned(problem(None)).work_on((0, ([P, P], []))),
    "a run at a batch": lambda: Lifting(problem(None), 0).repeat((([P] * 8, []), 0, None)),
    "a result of nothing": _kernel.Result,
    "a recording of nothing": Recording,
    "no monomials": lambda: _kernel.multiplicity([]),
    "monomials of two lengths": lambda: _kernel.multiplicity([(1,), (0, 1)]),
    "the monomial 1": lambda: _kernel.independent_set([(0, 0)], 2),
    "no coefficients": lambda: _kernel.subdivide([], 64),
}


def is_refused(call):
    def refused():
        with pytest.raises((ValueError, TypeError, IndexError)), _kernel.Session(1, 0, None):
            call()

    return finding(partial(refused)) is None


@pytest.mark.parametrize("way", WAYS)
def test_a_job_that_is_not_well_formed(way):
    assert WAYS[way]() is not None
    assert [name for name in JOBS if not is_refused(partial(WAYS[way], **JOBS[name]))] == []


def test_other_wrong_calls():
    assert [name for name, call in OTHERS.items() if not is_refused(call)] == []


def test_an_empty_result_is_true():
    eliminating = Order([{0: 1}, {1: 1}], (1, 1))
    result = problem(FIELD, [X], job.FindBasis(eliminates=True), eliminating).solve()
    assert result and not len(result)
