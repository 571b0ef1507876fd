"""Sage's own doctest runner, over the tour, the docstrings, the README and the docs."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import sage_ssg

ROOT = Path(__file__).parents[1]
PACKAGE = Path(sage_ssg.__file__).parent
FENCED_BLOCK = re.compile(r"^( *)```[^\n]*\n(.*?)^\1```", re.M | re.S)
PROMPT = re.compile(r"^ *sage: ", re.M)


def as_rst(markdown):
    """Return the fenced blocks with prompts as one doctest, each on the line where it was."""
    lines = [""] * (markdown.count("\n") + 1)
    for block in FENCED_BLOCK.finditer(markdown):
        if PROMPT.search(block[2]):
            fence = markdown.count("\n", 0, block.start())
            indented = ["    " + line for line in block[2].splitlines()]
            lines[fence : fence + len(indented) + 2] = ["::", *indented, ".. link"]
    return "\n".join(lines) + "\n"


def run_doctests(paths, home):
    """Fail unless there are files with prompts, and each runs some examples, and all pass."""
    files = [str(path) for path in paths if PROMPT.search(path.read_text())]
    assert files, "no file has an example"
    search_path = [str(PACKAGE.parent), *filter(None, [os.environ.get("PYTHONPATH")])]
    done = subprocess.run(
        [sys.executable, "-m", "sage.doctest", "--random-seed=0", "--warn-long=60", *files],
        env=os.environ | {"DOT_SAGE": str(home), "PYTHONPATH": os.pathsep.join(search_path)},
        cwd=home,
        capture_output=True,
        text=True,
        timeout=900,
    )
    report = done.stdout + done.stderr
    assert done.returncode == 0, report
    counts = [int(count) for count in re.findall(r"\[(\d+) tests?, ", report)]
    assert len(counts) == len(files) and all(counts), f"a file ran no example\n{report}"


def run_pages(pages, home):
    for page in pages:
        text = page.read_text()
        examples = as_rst(text)
        assert len(PROMPT.findall(examples)) == len(PROMPT.findall(text)), f"unfenced: {page}"
        (home / f"{page.stem}.rst").write_text(examples)
    run_doctests(sorted(home.glob("*.rst")), home)


def test_the_tour(tmp_path):
    run_doctests(sorted((ROOT / "doctests").glob("*.rst")), tmp_path)


def test_the_docstrings(tmp_path):
    run_doctests(sorted(PACKAGE.rglob("*.py")), tmp_path)


def test_the_readme_and_the_docs(tmp_path):
    run_pages([*ROOT.glob("README.md"), *sorted(ROOT.glob("docs/*.md"))], tmp_path)


@pytest.mark.parametrize("name", sage_ssg.__all__)
def test_a_public_function_has_examples(name):
    assert PROMPT.search(getattr(sage_ssg, name).__doc__)


@pytest.mark.parametrize(
    ("page", "complaint"),
    [
        ("```\nsage: n = 1\n```\ntext\n\n```python\nsage: n + 1\n3\n```\n", r"Got:\s+2"),
        ("```\nsage: 1  # not tested\n```\n", "a file ran no example"),
        ("```\nmake test\n```\n", "no file has an example"),
    ],
)
def test_a_wrong_or_empty_page_fails(tmp_path, page, complaint):
    (tmp_path / "page.md").write_text(page)
    with pytest.raises(AssertionError, match=complaint):
        run_pages([tmp_path / "page.md"], tmp_path)
