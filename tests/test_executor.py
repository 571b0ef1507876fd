"""Batches of primes in other processes."""

import multiprocessing
import os
import pickle
import signal
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager

import pytest
from distributed import Client, LocalCluster
from ideals import benchmark
from oracle import basis_of
from sage.all import QQ

import sage_ssg
from sage_ssg.routes.modular import workers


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


@contextmanager
def warns_once(cause):
    with pytest.warns(RuntimeWarning, match=cause) as caught:
        yield
    assert sum("executor" in str(warning.message) for warning in caught) == 1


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


def test_tasks_are_small_and_the_lifted_rows_travel_only_on_request(system):
    with ThreadPoolExecutor(1) as pool:
        check(system, watched := Watched(pool))
    sizes = [len(pickle.dumps(task)) for task in watched.tasks]
    checks = [task for *_, task in watched.tasks if isinstance(task[0], int)]
    assert checks and sorted(sizes)[len(sizes) // 2] < 10_000 < max(sizes)


@pytest.mark.parametrize("proved", [True, False])
def test_an_error_on_a_worker_is_told_once(system, proved):
    class Broken(ThreadPoolExecutor):
        def submit(self, *task):
            return super().submit(__import__, "a_package_that_is_missing")

    with Broken(1) as pool, sage_ssg.options(executor=pool), warns_once("ModuleNotFoundError"):
        assert basis_of(system[0], proof=proved) == system[1]


def test_workers_obey_the_memory_limit(system):
    with ThreadPoolExecutor(1) as pool:
        check(system, watched := Watched(pool), memory_limit=10**9, proof=False)
    key, source, limit, modulus = watched.tasks[0]
    assert limit == 10**9
    with pytest.raises(MemoryError, match="memory_limit"):
        workers.do_task(key, source, 1000, modulus)


def test_a_killed_process(system):
    with ProcessPoolExecutor(2, multiprocessing.get_context("fork")) as pool, warns_once("Broken"):
        worker = pool.submit(os.getpid).result()
        check(system, Watched(pool, lambda: os.kill(worker, signal.SIGKILL)))
        pool._call_queue._reader.close()  # or Python 3.11.2 may wait for ever on a full pipe


def test_a_dask_cluster_that_loses_its_last_worker(system, monkeypatch, caplog):
    cluster = LocalCluster(
        host="127.0.0.1", n_workers=1, threads_per_worker=1, dashboard_address=None
    )
    with cluster, Client(cluster) as client:
        check(system, Watched(client.get_executor()))

        def lose_it():
            cluster.scale(0)
            cluster.sync(cluster._correct_state)

        monkeypatch.setattr(workers.Workers, "patience", lambda self: 1)
        with warns_once("has it any worker"):
            check(system, Watched(client.get_executor(), lose_it))
        assert not client.scheduler_info()["workers"]
        with warns_once("has it any worker"), sage_ssg.options(executor=client.get_executor()):
            assert basis_of(system[0], proof=False) == system[1]
    assert not [r for r in caplog.records if r.exc_info and "InvalidState" in str(r.exc_info[0])]
