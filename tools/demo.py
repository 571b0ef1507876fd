"""Go from equations to solutions, with sage_ssg and with Sage alone, and compare the two."""

import sys
from time import perf_counter

from sage.all import GF, QQ, RR, PolynomialRing
from sage.rings.ideal import Katsura

import sage_ssg


def timed(label, action):
    start = perf_counter()
    result = action()
    print(f"  {label:10} {perf_counter() - start:7.3f} s")
    return result


def arm() -> bool:
    print("An arm with links of lengths 2 and 1 reaches for the point (2, 1). Where is its elbow?")
    x, y = QQ["x,y"].gens()
    equations = [x**2 + y**2 - 4, (x - 2) ** 2 + (y - 1) ** 2 - 1]
    print("  equations:", equations)
    points = sage_ssg.solve(equations, RR)
    for point in points:
        print(f"  x = {point[x]}, y = {point[y]}")
    return [(point[x], point[y]) for point in points] == [(RR(6) / 5, RR(8) / 5), (2, 0)]


def katsura() -> bool:
    print("The solutions of katsura-6 in GF(32003):")
    ring = PolynomialRing(GF(32003), 6, "x")
    print("  its basis comes by the route", sage_ssg.compute(Katsura(ring)).statistics.route)
    ours = timed("sage_ssg", lambda: Katsura(ring).variety(algorithm="ssg"))
    sages = timed("Sage", lambda: Katsura(ring).variety())
    equal = len(ours) == len(sages) and all(point in sages for point in ours)
    print(f"  {len(ours)} points; equal to Sage's: {equal}")
    return equal


if __name__ == "__main__":
    sys.exit(0 if all([arm(), katsura()]) else 1)
