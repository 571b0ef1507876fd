"""Which layer may import which. docs/architecture.md has the same table."""

import ast
import re
from pathlib import Path

import pytest

import sage_ssg

PACKAGE = Path(sage_ssg.__file__).parent
SHARED = {"errors", "guards", "lines", "orders", "records", "settings"}
BELOW = {
    "registration": {"api", "operations", "routes", "binding"},
    "api": {"operations", "routes", "textbook", "binding"},
    "operations": {"routes", "textbook", "binding"},
    "routes": {"textbook", "binding"},
    "textbook": set(),
    "binding": set(),
}
KERNEL = [
    "base",
    "monomials",
    "fields",
    "matrix",
    "basis",
    "orders",
    "tasks",
    "rational",
    "integers",
]


def imported_layers(path):
    for node in ast.walk(ast.parse(path.read_text())):
        names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        if isinstance(node, ast.ImportFrom):
            names = [f"{node.module}.{alias.name}" for alias in node.names]
        yield from (name.split(".")[1] for name in names if name.startswith("sage_ssg."))


@pytest.mark.parametrize("layer", [*BELOW, *sorted(SHARED)])
def test_python_imports_point_down(layer):
    files = [*(PACKAGE / layer).rglob("*.py"), *PACKAGE.glob(f"{layer}.py")]
    assert files
    for path in files:
        assert set(imported_layers(path)) <= {layer, *SHARED, *BELOW.get(layer, ())}, path


def test_no_folder_is_left_out():
    assert {path.parent.name for path in PACKAGE.glob("*/__init__.py")} == set(BELOW)
    assert {path.stem for path in PACKAGE.glob("*.py")} == {"__init__", *SHARED}


@pytest.mark.parametrize("layer", KERNEL)
def test_the_kernels_includes_point_down(layer):
    files = list((Path(__file__).parents[1] / "sage_ssg/kernel" / layer).rglob("*.[ch]pp"))
    assert files
    for path in files:
        included = re.findall(r'#include "(\w+)/', path.read_text())
        assert set(included) <= set(KERNEL[: KERNEL.index(layer) + 1]), path
