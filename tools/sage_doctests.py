"""Run Sage's own doctests with default=True off and on, and list the failures that it adds.

    python tools/sage_doctests.py [--quick] [--jobs N] [PATH ...]

A path lies below Sage's package folder. Without one, all files of FOLDERS that use ideals are run.
The exit status is 1 on a new failure that EXCUSES and doctest_meanings.py do not explain.
"""

import argparse
import os
import pickle
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from doctest import ELLIPSIS, NORMALIZE_WHITESPACE, OutputChecker
from pathlib import Path

import sage.env
from doctest_meanings import JUDGES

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
FAILURE = re.compile(r'^File "[^"]*", line (\d+), in .*?(?=^\*{70})', re.M | re.S)


def parts_of(report):
    example, _, rest = report.partition("\nFailed example:")[2].partition("\nExpected:")
    expected, _, got = rest.partition("\nGot:")
    return example.strip(), expected, got


def describes_singular(example, expected, got):
    """The output is Singular's protocol, or Sage's notice that Singular cannot take the ring."""
    if "product criterion:" in expected:  # the answer follows the last line of the protocol
        rest = re.split(r"product criterion:.*\n", expected)[-1]
        got = got[got.rfind(rest.split()[0]) :] if rest.split() else ""
    else:
        rest = re.sub(r".*falling back to very slow toy.*\n", "", expected)
    flags = ELLIPSIS | NORMALIZE_WHITESPACE
    return rest != expected and OutputChecker().check_output(rest.strip(), got.strip(), flags)


def looks_at_the_cache(example, expected, got):
    """We keep a basis beside Sage's cache until its polynomials are asked for."""
    return "is_in_cache()" in example


def is_reordering(example, expected, got):
    """Points come in the order of Singular's factors, which follows no rule."""

    def items(text):
        return re.findall(r"\{.*?\}", "".join(text.split()))

    def pattern(item):  # our last digit is the right one, where Sage's may be off
        return re.sub(r"(\d{12})\d+", r"\1\\d*", re.escape(item).replace(r"\.\.\.", ".*"))

    left = items(got)
    for wanted in items(expected):
        if (match := next((i for i in left if re.fullmatch(pattern(wanted), i)), None)) is None:
            return False
        left.remove(match)
    return not left and len(items(got)) > 1


EXCUSES = [describes_singular, looks_at_the_cache, is_reordering]


def run(file, default, lines=()):
    """Return the report of each failed example and what it showed, by line, and their number."""
    with tempfile.TemporaryDirectory() as folder:
        search_path = [str(Path(__file__).parent), str(Path(sage_ssg.__file__).parents[1])]
        command = [sys.executable, "-m", "sage.doctest", "--environment=doctest_values"]
        settings = {"DOCTEST_DEFAULT": str(default), "DOCTEST_LINES": " ".join(map(str, lines))}
        done = subprocess.run(
            [*command, "--random-seed=0", "--warn-long=600", "--timeout=300", file],
            env=os.environ
            | settings
            | {"PYTHONPATH": os.pathsep.join(search_path), "DOT_SAGE": folder},
            cwd=folder,
            capture_output=True,
            text=True,
        )
        shown = {int(path.stem): path.read_bytes() for path in Path(folder).glob("*.shown")}
    found = {int(m[1]): m[0] for m in FAILURE.finditer(done.stdout)}
    if count := re.search(r"\[(\d+) tests?, ", done.stdout):
        return found, shown, int(count[1])
    return found | {0: f"{file} did not finish:\n{done.stdout[-1500:]}{done.stderr}"}, shown, 0


def changes(file):
    """Return the number of examples, and for each new failure its report and the two pickles."""
    on, ours, count = run(file, True)
    off, theirs, _ = run(file, False, on) if on else ({}, {}, 0)
    return count, [(on[line], theirs.get(line), ours.get(line)) for line in on if line not in off]


def excuse_for(report, *pickles):
    """Return the function that excuses a failure, by its text or by what its values mean."""
    if excuse := next((e for e in EXCUSES if e(*parts_of(report))), None):
        return excuse
    if not all(pickles) or "\nGot:" not in report:
        return None
    theirs, ours = map(pickle.loads, pickles)
    return next((judge for judge in JUDGES if judge(theirs, ours)), None)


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
    examples = excused = faults = 0
    with ThreadPoolExecutor(args.jobs) as pool:
        for count, failures in pool.map(changes, files):
            examples += count
            for report, *pickles in failures:
                excuse = excuse_for(report, *pickles)
                excused, faults = excused + bool(excuse), faults + (not excuse)
                place = report.splitlines()[0]
                print(f"{place}: {excuse.__doc__}" if excuse else report, flush=True)
    print(f"{len(files)} files, {examples} examples: {excused} excused, {faults} new failures")
    return int(faults > 0 or not examples)


if __name__ == "__main__":
    sys.exit(main())
