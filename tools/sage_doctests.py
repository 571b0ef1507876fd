"""Run Sage's own doctests with default=True off and on, and list the failures that it adds.

    python tools/sage_doctests.py [FILE ...]

A file is a path below Sage's package folder. The exit status is 1 if there is a new failure,
other than in an example whose output describes Singular's own run, or depends on the choice of
generators or the order of points.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import sage.env

import sage_ssg

FILES = [
    "rings/polynomial/multi_polynomial_ideal.py",
    "rings/polynomial/multi_polynomial_sequence.py",
]
ENVIRONMENT = """\
from sage.repl.ipython_kernel.all_jupyter import *
import sage_ssg as _plugin
_plugin.set_options(default={default})
"""
FAILURE = re.compile(r'^File "[^"]*", line (\d+), in .*?(?=^\*{70})', re.M | re.S)
# Singular's protocol, and Sage's notice that Singular could not take the ring.
DESCRIBES_SINGULAR = re.compile(r"product criterion:|falling back to very slow toy implementation")
# The order is free in what these methods return.
LISTS_FREELY = re.compile(r"\.(variety|intersection|saturation|quotient|elimination_ideal)\(")
# These examples show the first point of a variety, or the generator of a radical.
SHOWS_A_CHOICE = {"v = I.variety(AA)[0]; v[x], v[y]", "v[x]", 'v["y"]', "I.groebner_cover()"}


def failures(file, default):
    """Return the report of each failed example by its line, and the number of examples."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "ssg_environment.py").write_text(ENVIRONMENT.format(default=default))
        search_path = os.pathsep.join([folder, str(Path(sage_ssg.__file__).parents[1])])
        command = [sys.executable, "-m", "sage.doctest", "--environment=ssg_environment"]
        done = subprocess.run(
            [*command, "--random-seed=0", "--warn-long=600", "--timeout=900", file],
            env=os.environ | {"PYTHONPATH": search_path, "DOT_SAGE": folder},
            cwd=folder,
            capture_output=True,
            text=True,
        )
    count = re.search(r"\[([1-9]\d*) tests?, ", done.stdout)
    if not count:
        sys.exit(f"{file} did not run with default={default}:\n{done.stdout[-3000:]}{done.stderr}")
    return {int(m[1]): m[0] for m in FAILURE.finditer(done.stdout)}, int(count[1])


def is_harmless(report):
    example, _, rest = report.partition("\nFailed example:")[2].partition("\nExpected:")
    expected, _, got = rest.partition("\nGot:")
    if DESCRIBES_SINGULAR.search(expected) or (got and example.strip() in SHOWS_A_CHOICE):
        return True
    return bool(LISTS_FREELY.search(example)) and is_reordering(expected, got)


def is_reordering(expected, got):
    """Whether both have the same points or generators. An ellipsis stands for any digits."""

    def items(text):
        text = "".join(text.split())
        return re.findall(r"\{.*?\}", text) or re.split(r"[(),]", text)

    patterns = [re.escape(item).replace(r"\.\.\.", r"\d*") for item in items(expected)]
    found = items(got)
    matched = all(any(re.fullmatch(pattern, item) for item in found) for pattern in patterns)
    return matched and len(patterns) == len(found)


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("files", nargs="*", default=FILES, metavar="FILE")
    faults = 0
    for name in parser.parse_args().files:
        file = Path(sage.env.__file__).parent / name
        (off, count), (on, _) = failures(file, False), failures(file, True)
        new = [report for line, report in on.items() if line not in off]
        harmless = sum(map(is_harmless, new))
        print(*new, sep="\n")
        print(
            f"{name}: {count} examples, {len(off)} fail with default off, {len(new)} more with it "
            f"on, of which {harmless} describe Singular's run or show a free choice",
            flush=True,
        )
        faults += len(new) - harmless
    return int(faults > 0)


if __name__ == "__main__":
    sys.exit(main())
