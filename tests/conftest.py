import pytest

from sage_ssg.routes import rational


@pytest.fixture
def lifted(monkeypatch):
    """Send even small ideals over QQ through the primes. test_exact.py has the other way."""
    monkeypatch.setattr(rational, "tries_exact_arithmetic", lambda settings: False)
