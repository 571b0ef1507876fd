#!/usr/bin/env bash
# Builds the manylinux wheel for one Python, from the checkout or from an sdist.
#
#     tools/build_wheel.sh PYTHON FOLDER [SDIST]
#
# The wheel holds the C++ library, so it needs only a glibc as new as the compiler's.
set -euo pipefail
source=${3:-$(cd "$(dirname "$0")/.." && pwd)}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
unset PYTHONPATH
export PIP_QUIET=1 PIP_DISABLE_PIP_VERSION_CHECK=1
export LDFLAGS="-static-libstdc++ -static-libgcc -Wl,--exclude-libs,ALL"

"$1" -m venv "$scratch/tools"
export PATH=$scratch/tools/bin:$PATH
pip install auditwheel patchelf
pip wheel --no-deps --wheel-dir "$scratch/plain" "$source"
auditwheel repair --strip --wheel-dir "$2" "$scratch"/plain/*.whl 2>&1 | tail -1
