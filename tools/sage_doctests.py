"""Run Sage's own doctests with default=True off and on, and list the failures that it adds.

    python tools/sage_doctests.py [FILE ...]

A file is a path below Sage's package folder. The exit status is 1 if there is a new failure,
other than in an example whose output describes Singular's own run.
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


def expects_singulars_run(report):
    expected = report.partition("\nExpected:")[2].partition("\nGot")[0]
    return bool(DESCRIBES_SINGULAR.search(expected))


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
        harmless = sum(map(expects_singulars_run, new))
        print(*new, sep="\n")
        print(
            f"{name}: {count} examples, {len(off)} fail with default off, {len(new)} more with it "
            f"on, of which {harmless} expect output that describes Singular's run",
            flush=True,
        )
        faults += len(new) - harmless
    return int(faults > 0)


if __name__ == "__main__":
    sys.exit(main())
