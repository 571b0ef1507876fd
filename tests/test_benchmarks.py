"""The benchmarks still run, on tiny systems, and rewrite the pages as they should."""

import shutil
import sys
from itertools import islice
from pathlib import Path

import pytest

import sage_ssg

ROOT = Path(__file__).parents[1]
sys.path.append(str(ROOT / "benchmarks"))

import contenders  # noqa: E402
import pages  # noqa: E402
import run  # noqa: E402
import tables  # noqa: E402
from families import System  # noqa: E402


@pytest.fixture
def checkout(tmp_path):
    (tmp_path / "docs").mkdir()
    for page in ["README.md", "docs/benchmarks.md"]:
        shutil.copy(ROOT / page, tmp_path / page)
    return tmp_path


def tiny(name, *rest):
    family = name.partition("-")[0]
    size = {"platform": 6, "epidemic": 1, "anemoi": 2, "surface": 2, "moving": 2}.get(family, 3)
    return System(f"{family}-{size}", *rest)


@pytest.mark.parametrize(
    ("name", "degree"),
    [
        ("poseidon-4", 3**4),
        ("anemoi-3", 5**3),
        ("game-5", 44),
        ("platform-6", 40),
        ("epidemic-2", 6),
    ],
)
def test_a_family_has_its_degree(name, degree):
    ideal = System(name, "GF(2^31−1)").ideal
    ideal.groebner_basis("ssg")
    assert ideal.vector_space_dimension() == degree


def test_the_planted_preimage_is_found():
    ideal = System("poseidon-4", "GF(2^64−59)").ideal
    assert 2024 in [point["x0"] for point in sage_ssg.solve(ideal)]


@pytest.mark.parametrize(
    "table",
    # The ideals of shapes have no tiny versions.
    [table for table in tables.TABLES + tables.ON_REQUEST if table is not tables.shapes],
    ids=lambda table: table.__name__,
)
def test_a_table_is_measured_and_has_a_place(table, checkout, monkeypatch):
    monkeypatch.setattr(tables, "System", tiny)
    monkeypatch.setattr(contenders, "REPEAT_SECONDS", 1e-9)
    monkeypatch.setattr(contenders, "is_installed", lambda peer: peer is contenders.std)
    header, row = lines = list(islice(table(), 2))
    assert len(header) == len(row)
    pages.write_table(checkout / "docs/benchmarks.md", table.__name__, lines)


def test_the_readme_shows_the_worst_loss(checkout):
    def solving():
        yield ["system", "field", "ssg", "msolve", "other", "ratio"]
        yield ["katsura-9", "QQ", "0.10", "> 4.0", "> 4.0", "< 0.025"]
        yield ["slow-1", "QQ", "20", "> 0.50", "0.000010", "2000000"]

    run.measure(solving, checkout)
    readme = (checkout / "README.md").read_text()
    assert "| real solutions of katsura-9, unproved | 0.10 | > 4.0, msolve |" in readme
    assert "slow-1, QQ (table `solving`) | 20 | 0.000010, other |" in readme
    run.measure(solving, checkout)
    assert (checkout / "README.md").read_text() == readme


def test_a_peer_that_fails_gives_no_ratio():
    cells = contenders.race(System("katsura-3", "QQ"), [lambda system: 1 / 0, None])
    assert cells[1:] == ["failed", "", ""]
