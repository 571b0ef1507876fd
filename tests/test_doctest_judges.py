"""tools/sage_doctests.py excuses another form of an answer, and no other answer."""

import pickle
import sys
from pathlib import Path

from sage.all import QQ, ZZ, Sequence, matrix

sys.path.append(str(Path(__file__).parents[1] / "tools"))

from doctest_meanings import Shown
from sage_doctests import excuse_for

R = QQ["x,y,z"]
x, y, z = R.gens()


def is_excused(theirs, ours, *call):
    report = f"\nFailed example:\n    f()\nExpected:\n    {theirs}\nGot:\n    {ours}\n"
    return bool(excuse_for(report, *(pickle.dumps(Shown(v, *call)) for v in (theirs, ours))))


def test_components():
    primes = [R.ideal(x), R.ideal(y, z + y)]
    assert is_excused(primes, [R.ideal(y, z), R.ideal(x)], "minimal_associated_primes")
    assert not is_excused(primes, [R.ideal(y, z - 1), R.ideal(x)], "minimal_associated_primes")
    assert not is_excused(primes[1], R.ideal(y, z))  # other methods keep Singular's generators
    call, parts = ("primary_decomposition", R.ideal(x**2, x * y)), [R.ideal(x), R.ideal(x**2, y)]
    assert is_excused(parts, [R.ideal(x), R.ideal(x**2, x * y, y**2)], *call)
    assert not is_excused(parts, [R.ideal(x), R.ideal(x, y)], *call)
    assert not is_excused(parts, [R.ideal(x), R.ideal(x**2, x * y)], *call)


def test_maps():
    koszul = matrix([[y, -x, 0], [0, z, -y], [z, 0, -x]])
    assert is_excused(koszul, -koszul[::-1], "syzygy_module")
    for wrong in (0 * koszul, koszul[:2], koszul.apply_map(lambda f: f * f)):
        assert not is_excused(koszul, wrong, "syzygy_module")
    call = "lift", x * y, [R.ideal(x, y)]
    assert is_excused(Sequence([y, 0]), Sequence([0, x]), *call)
    assert not is_excused(Sequence([y, 0]), Sequence([x, 0]), *call)
    theirs, ours = (R.ideal(x, y).free_resolution(algorithm=a) for a in ("minimal", "ssg"))
    assert is_excused(theirs, ours)
    ours._maps[1] = matrix([[y], [x]])
    assert not is_excused(theirs, ours)


def test_tails():
    assert not is_excused(Sequence([x + y, y]), Sequence([x, y]))
    a, b = ZZ["a,b"].gens()
    assert is_excused(Sequence([a + 2 * b, 3 * b]), Sequence([a - b, 3 * b]))
    assert not is_excused(Sequence([a + 2 * b, 3 * b]), Sequence([a + b, 3 * b]))


def test_points_and_notices():
    assert is_excused([{x: 1}, {x: 2}], [{x: 2}, {x: 1}])
    assert not is_excused([{x: 1}, {x: 1}], [{x: 2}, {x: 1}])
    for notice in ("Warning: falling back to very slow toy", "product criterion:1"):
        assert is_excused(f"{notice}\n    [x, y]", "[x, y]")
        assert not is_excused(f"{notice}\n    [x, y]", "[x, z]")
