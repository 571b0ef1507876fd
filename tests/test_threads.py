"""The kernel's threads, and the kernel among Python's threads and Sage's children."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
from ideals import benchmark
from oracle import basis_of
from sage.all import GF, QQ, fork, parallel

import sage_ssg

SYSTEMS = [
    ("katsura-10", GF(32003), "degrevlex"),
    ("noon-7", GF(2**31 - 1), "degrevlex"),
    ("cyclic-7", GF(2**61 - 1), "degrevlex"),
    ("quadrics-9", GF(32003), "lex"),
    ("mq-12", GF(2**8), "degrevlex"),
    ("katsura-8", QQ, "degrevlex"),
]


@pytest.mark.parametrize("system", SYSTEMS, ids=str)
def test_nothing_depends_on_the_number_of_threads(system):
    _, gens = benchmark(*system)
    runs = [sage_ssg.compute(gens, threads=n) for n in (1, 2, 7)]
    assert len({(tuple(run.basis), replace(run.statistics, seconds=0)) for run in runs}) == 1


def test_children_of_a_process_that_has_used_threads():
    _, gens = benchmark(*SYSTEMS[0])

    def fingerprint(threads):
        return [hash(g) for g in basis_of(gens, threads=threads)]

    expected = fingerprint(2)
    assert fork(fingerprint, timeout=120)(2) == expected
    children = parallel(ncpus=2, timeout=120)(fingerprint)([2, 3])
    assert [value for _, value in children] == [expected] * 2


def test_python_threads_compute_at_once():
    inputs = [benchmark(*system)[1] for system in SYSTEMS if system[1] != GF(2**8)]
    expected = [basis_of(gens) for gens in inputs]
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(lambda gens: basis_of(gens, threads=2), inputs * 2)) == expected * 2
