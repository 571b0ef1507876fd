#!/usr/bin/env bash
# Installs the committed checkout from a wheel, from the sdist and from a git URL, each into a new
# environment elsewhere, and runs the demo there. The three take the given Pythons in turn.
#
#     tools/try_installs.sh python3.11 python3.12 python3.13
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
pythons=("${@:-python3}")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

"${pythons[0]}" -m venv builder
builder/bin/pip install --quiet build
builder/bin/python -m build --outdir dist "$root" > build.log

sources=(dist/*.whl dist/*.tar.gz "git+file://$root")
for i in "${!sources[@]}"; do
  "${pythons[i % ${#pythons[@]}]}" -m venv --clear user
  user/bin/pip install --quiet --no-compile "${sources[i]}"
  echo "== $(user/bin/python --version), from ${sources[i]}"
  env -u PYTHONPATH user/bin/python "$root/tools/demo.py" | tee demo.log
  grep -q 'kernel:' demo.log
done
