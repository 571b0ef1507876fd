"""Which layer may import which. docs/architecture.md has the same table."""

import ast
import re
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

import sage_ssg

PACKAGE = Path(sage_ssg.__file__).parent
SHARED = {"errors", "guards", "lines", "orders", "records", "sage_types", "settings"}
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
    "boolean",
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


def test_no_modules_import_each_other_in_a_circle():
    def name_of(path):
        return ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts)

    files = {name_of(path): path for path in PACKAGE.rglob("*.py") if path.stem != "__init__"}
    imports = {name: set() for name in files}
    for name, path in files.items():
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom):
                named = {node.module, *(f"{node.module}.{alias.name}" for alias in node.names)}
                imports[name] |= named & files.keys()
    assert len([*TopologicalSorter(imports).static_order()]) == len(files)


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
