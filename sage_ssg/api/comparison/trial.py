r"""One timed run of one algorithm."""

import resource
import sys
from collections.abc import Iterator
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass
from functools import partial
from hashlib import sha256
from io import StringIO
from time import perf_counter
from typing import Any

from sage.rings.rational_field import QQ

from sage_ssg.api.bases import compute
from sage_ssg.api.call import is_ours
from sage_ssg.api.comparison.isolation import run_isolated
from sage_ssg.api.options import options
from sage_ssg.sage_types import Polynomial, Ring, SageIdeal
from sage_ssg.textbook.reduction import interreduce

_IN_THIS_PROCESS = ("ssg", "libsingular", "toy", "giac", "ginv")
_LEAST_SET_UP_SECONDS = 10
_RUSAGE_UNIT = 1 if sys.platform == "darwin" else 1024


@dataclass(frozen=True)
class Trial:
    r"""How a run ended, its ``figures`` by the name of their column, and what it found."""

    status: str
    figures: dict[str, Any]
    fingerprint: Any = None


def run_trial(ring: Ring, gens: list[Polynomial], algorithm: str, timeout: float) -> Trial:
    r"""Run ``algorithm`` in a child process, for ``timeout`` seconds at most."""
    patience = max(timeout, _LEAST_SET_UP_SECONDS)
    stages = partial(_stages, ring, gens, algorithm)
    values, status = run_isolated(stages, [patience, timeout, patience])
    _, figures, fingerprint = (*values, None, None, None)[:3]
    return Trial("ok" if figures else status, figures or {}, fingerprint)


def _stages(ring: Ring, gens: list[Polynomial], algorithm: str) -> Iterator[Any]:
    r"""Yield when ready, then the figures of the run, and last the fingerprint of its basis."""
    with (
        options(deg_bound=None, prot=False, executor=None, default=False),
        redirect_stdout(StringIO()),
        redirect_stderr(StringIO()),
    ):
        x, y = ring.gen(0), ring.gen(ring.ngens() - 1)
        _run(ring.ideal([x * x + y, x * y + 1]), algorithm)  # so that loading code is not measured
        ideal = ring.ideal(gens)
        yield None
        before, start = _peak_bytes(), perf_counter()
        basis, figures = _run(ideal, algorithm)
        figures["seconds"] = perf_counter() - start
        if algorithm.lower().startswith(_IN_THIS_PROCESS):
            figures["peak_bytes"] = _peak_bytes() - before
        basis = interreduce(list(basis)) if algorithm.lower().startswith("toy") else basis
        yield figures | {"basis_size": sum(1 for g in basis if g)}
        yield _fingerprint(ring, basis)


def _run(ideal: SageIdeal, algorithm: str) -> tuple[Any, dict[str, Any]]:
    if is_ours(algorithm):
        run = compute(ideal, algorithm)
        counted = ("elements_added", "zero_reductions")
        return run.basis, {name: getattr(run.statistics, name) for name in counted}
    if algorithm == "msolve":  # which Sage refuses to call under proof=True
        return ideal.groebner_basis(algorithm, proof=False), {}
    return ideal.groebner_basis(algorithm), {}


def _peak_bytes() -> int:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * _RUSAGE_UNIT


def _fingerprint(ring: Ring, basis: Polynomial) -> Any:
    r"""Return a digest where equal coefficients print alike, and else the polynomials."""
    monic = [g if g.lc() == 1 else g * ~g.lc() for g in basis if g]
    monic.sort(key=lambda g: g.lm())
    if ring.base_ring() is QQ or ring.base_ring().is_finite():
        return [sha256(str(g).encode()).digest() for g in monic]
    return monic
