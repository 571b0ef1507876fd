"""A watch on the real routes, to see what they are asked."""

import signal

from sage.all import GF, PolynomialRing

from sage_ssg.api import call
from sage_ssg.binding.job import FindBasis
from sage_ssg.routes import dispatch
from sage_ssg.routes.boolean import system as boolean
from sage_ssg.settings import Progress


class Spy:
    """
    Record the settings of each search for a basis in `calls`, and change nothing.

    `before` is called with the settings at the start of each search.
    """

    def __init__(self, monkeypatch):
        self.calls = []
        self.before = lambda settings: None
        real, real_boolean = dispatch.answer, boolean.basis

        def answer(request, settings, *rest):
            if isinstance(request.task, FindBasis):
                self.calls.append(settings)
                self.before(settings)
            return real(request, settings, *rest)

        def boolean_basis(ring, gens, settings):
            self.calls.append(settings)
            return real_boolean(ring, gens, settings)

        monkeypatch.setattr(dispatch, "answer", answer)
        monkeypatch.setattr(boolean, "basis", boolean_basis)


def stop_at(monkeypatch, phase, reports, number=signal.SIGINT):
    """Let calls with prot=True get a signal at a counted report of one phase, or of any."""

    class Fuse(Progress):
        left = reports

        def round(self, *report):
            self.advance("round")

        def advance(self, task, *state):
            self.left -= phase in (None, task)
            if self.left == 0:
                self.left = -1
                signal.raise_signal(number)

    monkeypatch.setattr(call, "PrintedProgress", Fuse)


def eders_ideal(field=None):
    """A fresh ideal whose basis has three elements, of which two have degree at most 2."""
    ring = PolynomialRing(field or GF(32003), "x,y,z")
    x, y, z = ring.gens()
    return ring.ideal(x * y - z**2, y**2 - z**2)


def fresh(ideal):
    """The same ideal with an empty cache."""
    return ideal.ring().ideal(list(ideal.gens()))


def widest_matrix(capsys):
    """The most columns of any round that prot=True has printed."""
    rounds = [line.split() for line in capsys.readouterr().out.splitlines()]
    return max(int(words[3]) for words in rounds if words[2:3] == ["x"])
