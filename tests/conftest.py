from itertools import chain

import pytest

from sage_ssg.binding.job import FindBasis
from sage_ssg.routes import jobs
from sage_ssg.routes.modular import lifting, moduli


@pytest.fixture
def lifted(monkeypatch):
    """Send even small ideals over QQ through the primes. test_exact.py has the other way."""
    only_by_primes(monkeypatch)


def only_by_primes(monkeypatch):
    """Rule exact arithmetic out."""
    monkeypatch.setattr(jobs, "tries_exact_arithmetic", lambda settings: False)


def restrict(monkeypatch, restriction):
    """Let every lifting take only some of the kernel's routes."""
    lift = lifting.lift

    def forced(problem, *rest):
        if not isinstance(problem.job.task, FindBasis) or problem.job.task.claimed:
            return lift(problem, *rest)  # a check within a proof
        task = problem.job.task._replace(restriction=restriction)
        return lift(problem.changed(problem.job._replace(task=task)), *rest)

    monkeypatch.setattr(lifting, "lift", forced)


def learn_first_at(monkeypatch, primes):
    """Let every lifting draw these primes before its random ones."""
    draw = moduli.random_primes
    monkeypatch.setattr(moduli, "random_primes", lambda source: chain(primes, draw(source)))
