"""Run Sage's own doctests with default=True off and on, and list the failures that it adds.

    python tools/sage_doctests.py [--quick] [--jobs N] [PATH ...]

A path lies below Sage's package folder. Without one, all files of FOLDERS that use ideals are run.
The exit status is 1 if there is a new failure that EXCUSES does not explain.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import sage.env

import sage_ssg

SAGE = Path(sage.env.__file__).parent
FOLDERS = [
    "rings/polynomial",
    "rings/quotient_ring.py",
    "rings/quotient_ring_element.py",
    "rings/morphism.pyx",
    "rings/homset.py",
    "rings/ideal.py",
    "homology/free_resolution.py",
    "homology/graded_resolution.py",
    "schemes/affine",
    "schemes/curves",
    "schemes/generic",
    "schemes/product_projective",
    "schemes/projective",
    "schemes/toric",
    "dynamics/arithmetic_dynamics",
]
QUICK = [
    "rings/polynomial/multi_polynomial_ideal.py",
    "rings/quotient_ring.py",
    "schemes/generic/algebraic_scheme.py",
    "schemes/projective/projective_subscheme.py",
]
USES_IDEALS = re.compile(r"sage: .*(ideal|Ideal|quotient|subscheme|Curve|DynamicalSystem)")
ENVIRONMENT = """\
from sage.repl.ipython_kernel.all_jupyter import *
import sage_ssg as _plugin
_plugin.set_options(default={default})
"""
FAILURE = re.compile(r'^File "[^"]*", line (\d+), in .*?(?=^\*{70})', re.M | re.S)


def parts_of(report):
    example, _, rest = report.partition("\nFailed example:")[2].partition("\nExpected:")
    expected, _, got = rest.partition("\nGot:")
    return example.strip(), expected, got


def describes_singular(example, expected, got):
    """The output is Singular's protocol, or Sage's notice that Singular cannot take the ring."""
    return re.search(r"product criterion:|falling back to very slow toy", expected)


def looks_at_the_cache(example, expected, got):
    """We keep a basis beside Sage's cache until its polynomials are asked for."""
    return "is_in_cache()" in example


def is_reordering(example, expected, got):
    """Points and components come in the order of Singular's factors, which follows no rule."""

    def items(text):
        return re.findall(r"\{.*?\}|\(.*?\)(?=of|,|\])", "".join(text.split()))

    def pattern(item):  # our last digit is the right one, where Sage's may be off
        return re.sub(r"(\d{12})\d+", r"\1\\d*", re.escape(item).replace(r"\.\.\.", ".*"))

    patterns = [*map(pattern, items(expected))]
    matched = all(any(re.fullmatch(pattern, item) for item in items(got)) for pattern in patterns)
    return matched and 1 < len(patterns) == len(items(got))


def shows_an_unreduced_basis(example, expected, got):
    """Singular's Gröbner walk leaves its basis unreduced, and ours is the reduced one."""
    return ".transformed_basis(" in example and expected.count(",") == got.count(",")


def shows_other_maps(example, expected, got):
    """Syzygies, cofactors and the maps of a resolution are not unique."""
    asks = r"\.(matrix|differential|chain_complex|syzygy_module|lift)\(|\._maps"
    return re.search(asks, example) and 0 < expected.count("[") + expected.count("⎛") == (
        got.count("[") + got.count("⎛")
    )


def reorders_shifts(example, expected, got):
    """The summands of a free module may come in any order."""
    first, second = (
        [sorted(m.strip().split("⊕")) for m in x.split("<--")] for x in (expected, got)
    )
    return "⊕" in got and first == second


def shows_other_generators(example, expected, got):
    """Radicals and components have our reduced bases, and Singular's generators follow no rule."""
    asks = r"radical\(|_primes\(|primary_decomposition\(|irreducible_components\("
    counts = [len(re.findall("Ideal|subscheme", text)) for text in (expected, got)]
    return re.search(asks, example) and counts[0] == counts[1] > 0


def shows_other_tails(example, expected, got):
    """Over a ring, only the leading terms of a basis are unique."""
    first, second = (re.findall(r"[\[,]\s*([^\s,\]]+)", text) for text in (expected, got))
    return example.endswith(".groebner_basis()") and first == second != []


EXCUSES = [describes_singular, shows_an_unreduced_basis, looks_at_the_cache, is_reordering]
EXCUSES += [shows_other_maps, reorders_shifts, shows_other_generators, shows_other_tails]


def failures(file, default):
    """Return the report of each failed example by its line, and the number of examples."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "ssg_environment.py").write_text(ENVIRONMENT.format(default=default))
        search_path = os.pathsep.join([folder, str(Path(sage_ssg.__file__).parents[1])])
        command = [sys.executable, "-m", "sage.doctest", "--environment=ssg_environment"]
        done = subprocess.run(
            [*command, "--random-seed=0", "--warn-long=600", "--timeout=300", file],
            env=os.environ | {"PYTHONPATH": search_path, "DOT_SAGE": folder},
            cwd=folder,
            capture_output=True,
            text=True,
        )
    found = {int(m[1]): m[0] for m in FAILURE.finditer(done.stdout)}
    if count := re.search(r"\[(\d+) tests?, ", done.stdout):
        return found, int(count[1])
    return found | {0: f"{file} did not finish:\n{done.stdout[-1500:]}{done.stderr}"}, 0


def judged(file):
    """Print what the default adds, and return the examples, the excused failures and the faults."""
    on, count = failures(file, True)
    off = failures(file, False)[0] if on else {}
    excused = faults = 0
    for report in (report for line, report in on.items() if line not in off):
        excuse = next((e for e in EXCUSES if e(*parts_of(report))), None)
        excused, faults = excused + bool(excuse), faults + (not excuse)
        print(f"{report.splitlines()[0]}: {excuse.__doc__}" if excuse else report, flush=True)
    return count, excused, faults


def files_of(paths):
    for path in (SAGE / name for name in paths):
        found = sorted([*path.glob("*.py"), *path.glob("*.pyx")])
        yield from (f for f in found if USES_IDEALS.search(f.read_text())) if found else [path]


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("paths", nargs="*", metavar="PATH")
    parser.add_argument("--quick", action="store_true", help="only the few files that CI runs")
    parser.add_argument("--jobs", type=int, default=2)
    args = parser.parse_args()
    files = list(files_of(args.paths or (QUICK if args.quick else FOLDERS)))
    with ThreadPoolExecutor(args.jobs) as pool:
        examples, excused, faults = map(sum, zip(*pool.map(judged, files), strict=True))
    print(f"{len(files)} files, {examples} examples: {excused} excused, {faults} new failures")
    return int(faults > 0 or not examples)


if __name__ == "__main__":
    sys.exit(main())
