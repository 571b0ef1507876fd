"""A stand-in around the real engines, to see what they are asked and to bend what they report."""

from dataclasses import replace

from sage.all import GF, PolynomialRing

from sage_ssg.routes import dispatch, rational


class Spy:
    """
    Record the settings of each run of an engine in `calls`.

    A run under proof=False is reported as unproved, whichever engine took it. `before` is called
    with the settings at the start of each run.
    """

    def __init__(self, monkeypatch):
        self.calls = []
        self.before = lambda settings: None
        real = dispatch.engine_for

        def engine_for(algorithm, field):
            def engine(ring, gens, settings):
                self.calls.append(settings)
                self.before(settings)
                run = real(algorithm, field)(ring, gens, settings)
                return replace(run, statistics=replace(run.statistics, proved=settings.proof))

            return engine

        monkeypatch.setattr(dispatch, "engine_for", engine_for)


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


def force_job(monkeypatch, **options):
    """Give every lifting over QQ these options of the kernel's job."""
    solve = rational.solve

    def forced(problem, *rest):
        return solve(problem.changed(problem.job._replace(**options)), *rest)

    monkeypatch.setattr(rational, "solve", forced)
