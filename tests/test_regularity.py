"""Resolutions whose steps stop at the bound that the regularity gives."""

from collections import Counter
from itertools import pairwise

import pytest
from ideals import make_ring, random_gens
from sage.all import GF, QQ, matrix

from sage_ssg import options
from sage_ssg.operations import regularity, syzygies


def degrees(given):
    with options(default=True):
        found = given.graded_free_resolution()
    maps = [found.matrix(i) for i in range(1, len(found) + 1)]
    assert not any(a * b for a, b in pairwise(maps))
    return [Counter(found.shifts(i)) for i in range(len(found) + 1)]


@pytest.mark.parametrize("field", [QQ, GF(2), GF(32003)], ids=str)
@pytest.mark.parametrize("is_module", [False, True])
def test_the_bound_loses_no_syzygy(monkeypatch, field, is_module):
    ring, bounds, real = make_ring(field, 4), [], regularity.upper_bound

    def given(seed):
        gens = [f for f in random_gens(ring, seed, 5, 3, 3, homogeneous=True) if f.degree() > 0]
        if not is_module:
            return ring.ideal(gens)
        rows = matrix([[f * ring.gen(i % 4), f * ring.gen(3)] for i, f in enumerate(gens)])
        return (ring**2).submodule(rows.rows())

    def watched(*arguments):
        bounds.append(real(*arguments))
        return bounds[-1]

    monkeypatch.setattr(syzygies, "_HEAD_START", 10**18)
    expected = [degrees(given(seed)) for seed in range(12)]
    monkeypatch.setattr(syzygies, "_HEAD_START", 0)
    monkeypatch.setattr(syzygies, "_SHARE", 10**9)
    monkeypatch.setattr(regularity, "upper_bound", watched)
    assert [degrees(given(seed)) for seed in range(12)] == expected
    found = [bound for bound in bounds if bound is not None]
    assert len(bounds if field is GF(2) else found) >= 6  # which may have no suitable form
