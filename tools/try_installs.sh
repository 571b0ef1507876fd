#!/usr/bin/env bash
# Makes the sdist of the committed checkout. For each given Python, builds a wheel from it, installs
# that elsewhere with no compiler on the path, and runs the demo and the README.
# The first wheel must also pass the tests
# of conversion with the oldest passagemath that pyproject.toml accepts.
#
#     tools/try_installs.sh python3.11 python3.12 python3.13
#     PASSAGEMATH=oldest tools/try_installs.sh     # or newest: only that part
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
pythons=("${@:-python3}")
parts=${PASSAGEMATH:-newest oldest}
least=$(sed -n 's/.*"passagemath-standard>=\([0-9.]*\)".*/\1/p' "$root/pyproject.toml")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
unset PYTHONPATH
export PIP_QUIET=1 PIP_DISABLE_PIP_VERSION_CHECK=1
export CCACHE_BASEDIR=$scratch TMPDIR=$scratch # with ccache, the kernel is compiled only once

# install PYTHON REQUIREMENT...: makes the environment "user", with the wheel for that Python.
install() {
  "$1" -m venv --clear user
  local wheels
  wheels=wheels/$(user/bin/python -c 'import sys; print(sys.implementation.cache_tag)')
  [ -d "$wheels" ] || "$root/tools/build_wheel.sh" "$1" "$wheels" dist/*.tar.gz
  if "$1" -m zipfile -l "$wheels"/*.whl | grep -E '\.([ch]pp|build) '; then
    echo "The wheel holds sources of the compiled module." >&2
    exit 1
  fi
  PATH=$scratch/user/bin user/bin/pip install --no-compile "$wheels"/*.whl "${@:2}"
  user/bin/python -c 'import importlib.metadata as m, sys
print("== Python", sys.version.split()[0], "with passagemath", m.version("passagemath-singular"))'
  user/bin/python "$root/tools/demo.py" | tee demo.log
  grep -q 'kernel:' demo.log
  { echo ::; sed -n '/^sage: import/,/^```/s/^[^`]/    &/p' "$root/README.md"; } > readme.rst
  PATH=$scratch/user/bin python -m sage.doctest readme.rst | grep -E '\[[1-9][0-9]* tests, [0-9.]+ ?s'
}

"${pythons[0]}" -m venv builder
builder/bin/pip install build
builder/bin/python -m build --sdist --outdir dist "$root" > build.log

if [[ $parts == *newest* ]]; then
  for python in "${pythons[@]}"; do install "$python"; done
fi
if [[ $parts == *oldest* ]]; then
  # The bound need not be a version that the index has.
  oldest=$(builder/bin/pip index versions --verbose passagemath-standard | sed -n 's/^Available versions: //p' |
    tr -d ' ' | tr , '\n' | cat - <(echo "$least") | sort -V | grep -Fx -A1 "$least" | sed -n 2p)
  install "${pythons[0]}" "passagemath-standard==$oldest" "passagemath-singular==$oldest" pytest
  user/bin/pytest -q -p no:cacheprovider "$root/tests/test_conversion.py"
fi
