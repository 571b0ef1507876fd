"""
Pickles written by released versions still open.

A release adds a folder under pickles/, by `PYTHONPATH=. python tests/test_pickles.py VERSION`.
Files that are there are never rewritten.
"""

import sys
from dataclasses import fields
from pathlib import Path

import pytest
from sage.all import GF, QQ, SR, dumps, loads, vector
from spies import eders_ideal

import sage_ssg

STORE = Path(__file__).parent / "pickles"
RELEASES = sorted(STORE.iterdir())
releases = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)


def samples():
    ideal = eders_ideal(QQ)
    ideal.groebner_basis("ssg")
    ideal.groebner_basis("ssg:simple", deg_bound=2)
    x = ideal.ring().gen()
    u, a = SR.var("u,a")
    family = [eders_ideal(GF(7)), eders_ideal(QQ)]
    return {
        "ideal": ideal,
        "computation": sage_ssg.compute(ideal, "ssg:simple"),
        "univariate": sage_ssg.groebner_basis(QQ["t"]([2, 0, 2])),
        "signature_basis": sage_ssg.signature_basis(ideal, "pot"),
        "parametrization": sage_ssg.parametrize(ideal + (x - 2)),
        "solutions": sage_ssg.solve(ideal + (x - 2)),
        "formulas": sage_ssg.solve([u**2 == a], u),
        "parametrization_with_parameters": sage_ssg.parametrize([u**5 == a], u),
        "betti": sage_ssg.betti(ideal),
        "resolution": ideal.graded_free_resolution(algorithm="ssg"),
        "change_matrix": sage_ssg.change_matrix(ideal),
        "comparison": sage_ssg.compare(family, ["ssg:simple", "libsingular:std"]),
    }


def stored(release, name):
    return loads((release / f"{name}.sobj").read_bytes())


def assert_has_every_field(*records):
    for record in records:
        assert all(hasattr(record, field.name) for field in fields(record))


def expected_basis():
    return eders_ideal(QQ).groebner_basis("libsingular:std")


def test_there_is_a_release_and_todays_records_pickle():
    assert (STORE / "0.1.0").is_dir() and (STORE / "0.2.0").is_dir()
    for sample in samples().values():
        assert loads(dumps(sample)) == sample or repr(loads(dumps(sample))) == repr(sample)


@releases
def test_an_ideal_with_its_cache(release):
    ideal = stored(release, "ideal")
    assert ideal.groebner_basis.cached() == ideal.groebner_basis.cached("ssg") == expected_basis()
    assert ideal.groebner_basis.cached("ssg:simple", deg_bound=2) == expected_basis()[1:]


@releases
def test_a_computation(release):
    run = stored(release, "computation")
    assert run.basis == expected_basis()
    s = run.statistics
    assert (s.route[:6], s.elements_added, s.zero_reductions, s.proved) == ("Python", 3, 0, True)
    assert s.seconds > 0
    assert_has_every_field(run, s)


@releases
def test_a_univariate_basis(release):
    basis = stored(release, "univariate")
    assert (basis, basis.ring(), basis.is_immutable()) == ([QQ["t"]([1, 0, 1])], QQ["t"], True)


@releases
def test_a_signature_basis(release):
    found = stored(release, "signature_basis")
    x, y, z = eders_ideal(QQ).ring().gens()
    last, (syzygy,) = found.elements[-1], found.syzygy_signatures
    assert (last.signature.monomial, last.signature.index) == (x, 1)
    assert (last.polynomial, syzygy.monomial) == ((x - y) * z**2, x * y)
    assert_has_every_field(found, found.statistics, last, syzygy)


@releases
def test_a_change_matrix(release):
    basis, rows = stored(release, "change_matrix")
    assert rows * vector(eders_ideal(QQ).gens()) == vector(basis) == vector(expected_basis())


@pytest.mark.parametrize("release", RELEASES[1:], ids=lambda path: path.name)  # new in 0.2.0
def test_a_parametrization(release):
    found = stored(release, "parametrization")
    roots = found.minimal_polynomial.roots(multiplicities=False)
    points = [tuple(n(t) / found.denominator(t) for n in found.numerators) for t in roots]
    assert sorted(points) == [(2, 0, 0), (2, 2, -2), (2, 2, 2)]
    assert [found.form(point) for point in points] == roots
    assert_has_every_field(found)


@pytest.mark.parametrize("release", RELEASES[2:], ids=lambda path: path.name)  # new in 0.3.0
def test_a_betti_table_and_a_resolution(release):
    table = stored(release, "betti")
    assert table == {(0, 0): 1, (1, 2): 2, (2, 4): 1}
    assert_has_every_field(table)
    assert stored(release, "resolution").shifts(2) == [4]


@pytest.mark.parametrize("release", RELEASES[3:], ids=lambda path: path.name)  # new in 0.4.0
def test_solutions(release):
    found = [(p["x"], p["y"], p["z"]) for p in stored(release, "solutions")]
    assert found == [(2, 0, 0), (2, 2, -2), (2, 2, 2)]
    assert [str(p["u"]) for p in stored(release, "formulas")] == ["-sqrt(a)", "sqrt(a)"]
    assert str(stored(release, "parametrization_with_parameters").minimal_polynomial) == "t^5 - a"


@releases
def test_a_comparison(release):
    table = stored(release, "comparison")
    assert [(row.ideal, row.zero_reductions, row.agrees) for row in table.rows[:2]] == [
        ("#1", 0, True),
        ("#1", None, True),
    ]
    assert "libsingular:std" in repr(table)
    assert len(table.plot()) == 3
    assert_has_every_field(table, *table.rows)


if __name__ == "__main__":
    folder = STORE / sys.argv[1]
    folder.mkdir()
    for name, sample in samples().items():
        (folder / f"{name}.sobj").write_bytes(dumps(sample))
