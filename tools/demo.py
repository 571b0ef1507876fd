"""Compute one basis with sage_ssg and with Singular, and compare the results and the times."""

import sys
from time import perf_counter

from sage.all import GF, PolynomialRing
from sage.rings.ideal import Katsura

import sage_ssg


def main() -> int:
    ideal = Katsura(PolynomialRing(GF(32003), 9, "x"))
    print("katsura-9 over GF(32003), in degrevlex")
    run = sage_ssg.compute(ideal, threads=1)
    print(f"ssg       {run.statistics.seconds:7.3f} s   {run.statistics.route}")
    start = perf_counter()
    expected = ideal.groebner_basis("libsingular:std")
    print(f"Singular  {perf_counter() - start:7.3f} s")
    equal = list(run.basis) == list(expected)
    print(f"{len(run.basis)} polynomials; equal to Singular's: {equal}")
    return 0 if equal else 1


if __name__ == "__main__":
    sys.exit(main())
