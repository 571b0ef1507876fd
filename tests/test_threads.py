"""The kernel's threads, and the kernel among Python's threads and Sage's children."""

import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
from ideals import benchmark
from oracle import basis_of, in_child
from sage.all import GF, QQ, fork, parallel

import sage_ssg
from sage_ssg.api import call
from sage_ssg.settings import Progress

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


def test_a_child_that_is_forked_between_two_rounds_finishes_the_run(monkeypatch):
    class Forking(Progress):
        def round(self, *report):
            rounds.append(report)
            if len(rounds) == 8 and os.fork():
                os._exit(os.wait()[1])

    rounds = []
    monkeypatch.setattr(call, "PrintedProgress", Forking)
    _, gens = benchmark(*SYSTEMS[0])
    expected = basis_of(gens)
    assert in_child(
        lambda: basis_of(gens, threads=3, prot=True) == expected and len(rounds) > 8, 120
    )


@pytest.mark.parametrize("field", [GF(2), GF(32003), GF(2**31 - 1), GF(2**64 - 59)], ids=str)
@pytest.mark.parametrize("threads", [1, 3])
def test_random_combinations_leave_the_rounds_as_they_are(field, threads):
    _, gens = benchmark("cyclic-7", field)
    proved = sage_ssg.compute(gens, threads=1, proof=True)
    unproved = sage_ssg.compute(gens, threads=threads, proof=False)
    assert unproved.basis == proved.basis
    assert unproved.statistics.elements_added == proved.statistics.elements_added


def test_python_threads_compute_at_once():
    inputs = [benchmark(*system)[1] for system in SYSTEMS if system[1] != GF(2**8)]
    expected = [basis_of(gens) for gens in inputs]
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(lambda gens: basis_of(gens, threads=2), inputs * 2)) == expected * 2
