"""Batches of primes in other processes."""

import multiprocessing
import os
import pickle
import signal
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor

import pytest
from distributed import Client, LocalCluster
from ideals import benchmark
from oracle import basis_of
from sage.all import QQ

import sage_ssg


class Watched(Executor):
    """Passes tasks on, and calls `sabotage` once the third is under way."""

    def __init__(self, real, sabotage=lambda: None):
        self.real, self.sabotage, self.tasks, self.futures = real, sabotage, [], []

    def submit(self, function, /, *arguments):
        self.tasks.append(arguments)
        self.futures.append(self.real.submit(function, *arguments))
        if len(self.tasks) == 3:
            self.futures[0].result()
            self.sabotage()
        return self.futures[-1]

    def delivered(self):
        return sum(f.done() and not f.cancelled() and not f.exception() for f in self.futures)


@pytest.fixture(scope="module")
def system():
    _, gens = benchmark("quadrics-6", QQ)
    return gens, basis_of(gens)


def check(system, executor, **options):
    gens, expected = system
    with sage_ssg.options(executor=executor):
        assert basis_of(gens, **options) == expected
    assert executor.delivered()


@pytest.mark.parametrize("proved", [True, False])
@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_a_process_pool(system, method, proved):
    with ProcessPoolExecutor(2, multiprocessing.get_context(method)) as pool:
        check(system, Watched(pool), proof=proved)


def test_tasks_are_small_plain_data(system):
    with ThreadPoolExecutor(2) as pool:
        check(system, watched := Watched(pool))
    for recipe, prime, batch in watched.tasks:
        assert type(recipe) is bytes and all(type(p) is int for p in (prime, *batch))
        assert b"sage" not in recipe and len(recipe) < 10_000
    assert len(pickle.dumps(system[1])) > 100_000


def test_a_killed_process(system):
    with ProcessPoolExecutor(2, multiprocessing.get_context("fork")) as pool:
        worker = pool.submit(os.getpid).result()
        check(system, Watched(pool, lambda: os.kill(worker, signal.SIGKILL)))


def test_a_dask_cluster_that_loses_a_worker(system):
    settings = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": None}
    with LocalCluster(host="127.0.0.1", **settings) as cluster, Client(cluster) as client:
        check(system, Watched(client.get_executor()), proof=False)
        worker = min(client.run(os.getpid).values())
        check(system, Watched(client.get_executor(), lambda: os.kill(worker, signal.SIGKILL)))
