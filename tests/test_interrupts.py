"""An interrupt leaves no trace, wherever it comes. trials.py does the same with real alarms."""

import gc
import sys
import weakref
from contextlib import suppress

import pytest
from calls import CALLS, points
from sage.all import CC, GF, QQ, SR, Frac, I, PolynomialRing, QuadraticField
from trials import four_points, state

import sage_ssg
from sage_ssg.binding._kernel import Guard
from sage_ssg.binding.numerators import Numerators
from sage_ssg.routes import dispatch


class Swallower:
    def __del__(self):
        raise KeyboardInterrupt


def hit(call, moment, swallowed=False):
    """Interrupt where Python can: as a function of ours begins, or as one of C returns to it."""
    count = 0

    def profile(frame, event, argument):
        nonlocal count
        is_ours = frame.f_globals["__name__"].startswith("sage_ssg")
        if is_ours and event in ("call", "c_return") and (count := count + 1) == moment:
            if not swallowed:
                raise KeyboardInterrupt
            Swallower()

    try:
        sys.setprofile(profile)
        return call(), count
    except KeyboardInterrupt:
        return KeyboardInterrupt, count
    finally:
        sys.setprofile(None)


def survives(call, make, tries):
    expected, before = call(make()), state()
    given = make()
    count = hit(lambda: call(given), 0)[1]
    moments = {*range(1, 8), *range(1, count, 1 + count // tries), *range(count - 7, count)}
    for moment in filter(range(1, count).__contains__, moments):
        given = make()
        assert hit(lambda given=given: call(given), moment)[0] in (KeyboardInterrupt, expected)
        assert state() == before
        assert call(given) == expected


@pytest.mark.parametrize("name", CALLS)
def test_no_trace_of_an_interrupt(name):
    ring, gens = four_points(QQ)
    survives(CALLS[name], lambda: ring.ideal(gens), 25)


def test_no_trace_in_the_options_of_a_sweep():
    a, b = GF(32003)["a,b"].gens()

    def sweep(systems):
        with sage_ssg.options(deg_bound=3):
            results = sage_ssg.groebner_bases(systems)
        return list(results)

    survives(sweep, lambda: [[a * a - s * b, a * b - s - 1] for s in range(1, 7)], 400)


def typed_systems():
    (a, b), (u, v) = CC["a,b"].gens(), SR.var("u,v")
    field = QuadraticField(2, "r")
    s, t = field["s,t"].gens()
    return [
        [CC(1, 2) * a - 3 * b, b - 5],
        [u == 1 + I, v * u == 2],
        [s / t - field.gen(), t - 1, 0],
    ]


@pytest.mark.parametrize("system", typed_systems(), ids=str)
def test_an_interrupt_that_is_swallowed_while_input_is_read(system):
    expected = points(sage_ssg.solve(system))
    for moment in range(2, 30):
        assert hit(lambda: sage_ssg.solve(system), moment, swallowed=True)[0] is KeyboardInterrupt
    assert points(sage_ssg.solve(system)) == expected


@pytest.mark.parametrize("name", CALLS)
def test_every_call_reads_and_works_inside_the_guard(name):
    (ring, gens), watched = four_points(QQ), []

    def profile(frame, event, argument):
        if frame.f_globals["__name__"].startswith(("sage_ssg.api.reading", "sage_ssg.operations")):
            watched.append(isinstance(sys.unraisablehook, Guard))

    try:
        sys.setprofile(profile)
        CALLS[name](ring.ideal(gens))
    finally:
        sys.setprofile(None)
    assert watched and all(watched)


def test_an_interrupt_that_sage_swallows_is_raised_and_nothing_is_kept(monkeypatch):
    def divided(self, ring, parts, *lead):
        Swallower()
        return []

    a = Frac(QQ["a"]).gen()
    u, v = PolynomialRing(a.parent(), "u,v", implementation="generic").gens()
    ideal, hook = u.parent().ideal(a * u**2 - v, u * v - 1), sys.unraisablehook
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Numerators, "divided", divided)
        ideal.groebner_basis("ssg")
    assert sys.unraisablehook is hook
    assert ideal.groebner_basis("ssg") == [u**2 - v / a, u * v - 1, v**2 - a * u]


@pytest.mark.parametrize("twice", [False, True])
def test_an_interrupt_that_is_kept_does_not_keep_the_memory_of_its_call(twice, monkeypatch):
    held, kept = [], []

    def answer(request, *rest):
        local = set()
        held.append(weakref.ref(local))
        kept.append(KeyboardInterrupt())
        raise kept[0]

    def answer_twice(*args):
        try:
            answer(*args)
        finally:
            raise KeyboardInterrupt

    monkeypatch.setattr(dispatch, "answer", answer_twice if twice else answer)
    with suppress(KeyboardInterrupt):
        sage_ssg.groebner_basis(QQ["x,y"].gens())
    gc.collect()
    assert kept[0].__traceback__ and held[0]() is None
