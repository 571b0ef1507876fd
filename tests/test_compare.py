"""compare reports every run as a row, whatever becomes of it."""

import os
import signal
import time
from dataclasses import replace

import pytest
from sage.all import GF, QQ, BooleanPolynomialRing, PolynomialRing, QQbar
from sage.rings.ideal import Cyclic, Katsura
from spies import eders_ideal

from sage_ssg import compare, options
from sage_ssg.api.comparison import trial
from sage_ssg.routes.table import ALGORITHMS


def ring(n):
    return PolynomialRing(GF(32003), n, "x")


def misbehave(monkeypatch, action):
    """Let action(run) stand for our run on an ideal with three generators."""
    real = trial.compute

    def compute(ideal, algorithm):
        run = real(ideal, algorithm)
        return action(run) if ideal.ngens() == 3 else run

    monkeypatch.setattr(trial, "compute", compute)


def test_one_argument_is_enough():
    ideal = Katsura(ring(4))
    table = compare(ideal)
    names = [row.algorithm for row in table.rows]
    assert names[:9] == [*ALGORITHMS, "libsingular:std", "libsingular:slimgb"]
    for row in table.rows:
        assert (row.status, row.agrees, row.basis_size, row.symmetric) == ("ok", True, 7, False)
        assert row.seconds > 0
        assert (row.zero_reductions is not None) == (row.algorithm in ALGORITHMS)
    assert len(repr(table).splitlines()) == 2 + len(names)
    assert table._repr_html_().count("<tr>") == 1 + len(names)
    assert not ideal.groebner_basis.cache


def test_families_have_growth_a_summary_and_a_plot(tmp_path):
    ideals = {"cyclic-3": Cyclic(ring(3)), "cyclic-4": Cyclic(ring(4)), "<k>": Katsura(ring(3))}
    table = compare(ideals, ["ssg:simple", "libsingular:slimgb"])
    small, large, other = table.rows[::2]
    assert (small.growth, large.growth, other.growth) == (None, large.seconds / small.seconds, None)
    assert (small.symmetric, large.symmetric, other.symmetric) == (True, True, False)
    assert repr(table).splitlines()[-2].split()[:3] == ["ssg:simple", "3/3", "1"]
    assert "&lt;k&gt;" in table._repr_html_()
    plot = table.plot()
    figure = plot.matplotlib(scale=plot._extra_kwds["scale"], show_legend=True)
    (axes,) = figure.axes
    assert axes.get_yscale() == "log"
    assert [t.get_text() for t in axes.get_legend().texts] == ["ssg:simple", "libsingular:slimgb"]
    plot.save(str(tmp_path / "times.png"))
    assert (tmp_path / "times.png").read_bytes().startswith(b"\x89PNG")


def test_a_list_is_a_family_and_polynomials_are_one_ideal():
    gens = list(eders_ideal().gens())
    assert [row.ideal for row in compare(gens, "ssg").rows] == ["#1"]
    assert [row.growth is None for row in compare([gens, gens], "ssg").rows] == [True, False]


@pytest.mark.parametrize(
    ("action", "status"),
    [
        (lambda run: os.kill(os.getpid(), signal.SIGSEGV), "crash"),
        (lambda run: time.sleep(60), "timeout"),
        (lambda run: [][0], "error: IndexError: list index out of range"),
    ],
)
def test_a_failure_is_a_row(monkeypatch, action, status):
    misbehave(monkeypatch, action)
    table = compare(Cyclic(ring(3)), ["ssg", "libsingular:slimgb"], timeout=1)
    failed, fine = table.rows
    assert (failed.status, failed.seconds, failed.agrees) == (status, None, None)
    assert (fine.status, fine.agrees) == ("ok", True)
    assert status in repr(table)
    assert len(table.plot()) == 2 + (status == "timeout")


def test_a_child_that_met_the_limit_is_gone(monkeypatch, tmp_path):
    def hang(run):
        (tmp_path / "pid").write_text(str(os.getpid()))
        time.sleep(60)

    misbehave(monkeypatch, hang)
    compare(Cyclic(ring(3)), "ssg", timeout=1)
    with pytest.raises(ProcessLookupError):
        os.kill(int((tmp_path / "pid").read_text()), 0)


@pytest.mark.parametrize("field", [GF(7), QQ["t"].fraction_field()], ids=str)
def test_a_wrong_basis_disagrees(monkeypatch, field):
    misbehave(monkeypatch, lambda run: replace(run, basis=[run.basis[0] + 1, *run.basis[1:]]))
    rows = compare(Cyclic(PolynomialRing(field, 3, "x")), ["ssg", "libsingular:slimgb"]).rows
    assert [row.agrees for row in rows] == [False, True]


def test_peak_memory_sees_what_was_freed_again(monkeypatch):
    misbehave(monkeypatch, lambda run: b"x" * 2**27 and run)
    greedy, modest = compare(Cyclic(ring(3)), ["ssg", "libsingular:std"]).rows
    assert greedy.peak_bytes > 2**26 > modest.peak_bytes


def test_restated_rings_are_the_same_problem_for_every_algorithm():
    a, b, c = BooleanPolynomialRing(3, "x").gens()
    systems = {"boolean": [a * b + c], "algebraic": eders_ideal(QQbar)}
    rows = compare(systems, ["ssg", "libsingular:slimgb", "toy:buchberger"]).rows
    assert all(row.agrees for row in rows)


def test_a_standing_bound_and_an_unknown_rival():
    with options(deg_bound=2):
        ours, unknown = compare(eders_ideal(), ["ssg", "nonsense"]).rows
    assert ours.agrees
    assert unknown.status.startswith("error: NameError")


def test_bad_arguments_are_refused():
    with pytest.raises(ValueError, match="no ideal"):
        compare([])
    with pytest.raises(ValueError, match="algorithms"):
        compare(eders_ideal(), [])
    with pytest.raises(NameError, match="ssg:f6"):
        compare(eders_ideal(), ["ssg:f6"])
    with pytest.raises(ValueError, match="timeout"):
        compare(eders_ideal(), timeout="long")
    with pytest.raises(ValueError, match="nothing to plot"):
        compare(eders_ideal(), "nonsense").plot()
