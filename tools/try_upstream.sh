#!/usr/bin/env bash
# Builds the wheel with conda-forge's SageMath, installs it there, and runs the doctests and
# the tests of inputs and conversion there. The environment is created if it is not there yet.
#
#     tools/try_upstream.sh build/upstream
set -euo pipefail
cd "$(dirname "$0")/.."
prefix=$(realpath -m "$1")

if ! command -v micromamba > /dev/null; then
  echo "make test-upstream needs micromamba, which is not on the PATH." >&2
  echo "See https://mamba.readthedocs.io/en/latest/installation/micromamba-installation.html" >&2
  exit 1
fi
if [ ! -x "$prefix/bin/sage" ]; then
  micromamba create --quiet --yes --prefix "$prefix" --override-channels -c conda-forge sage pip pytest
fi
in_sage() { env -u PYTHONPATH micromamba run --prefix "$prefix" "$@"; }

in_sage sage --version
wheels=$(mktemp -d)
trap 'rm -rf "$wheels"' EXIT
in_sage tools/build_wheel.sh python "$wheels"
in_sage pip install --quiet --no-deps --force-reinstall "$wheels"/*.whl
in_sage pytest -q -p no:cacheprovider tests/test_{conversion,extensions,inputs,doctests}.py
