#!/usr/bin/env bash
# Runs the start of the campaign on a build that counts lines, and lists those that it never reaches.
# The trials against the clock and for leaks are left out: they reach no further, and counting is slow.
set -euo pipefail
cd "$(dirname "$0")/.."
out=$PWD/build/coverage
python -m pip install --quiet --disable-pip-version-check coverage gcovr
python -m pip install --quiet --disable-pip-version-check --no-deps --no-build-isolation --upgrade \
  --target "$out/site" --config-settings=build-dir="$out/module" \
  --config-settings=setup-args=-Db_coverage=true \
  --config-settings=setup-args=-Doptimization=1 \
  --config-settings=setup-args=-Dcpp_link_args=-Wl,-u,__gcov_dump,-u,__gcov_reset .
find "$out" \( -name '*.gcda' -o -name 'lines*' \) -delete
export PYTHONPATH=$out/site COVERAGE_FILE=$out/lines
measure() {  # in this slow build a hard case can run out of time, which is no finding
  (cd tests && coverage run --parallel-mode --source "$out/site/sage_ssg" "$@" --jobs 2) || true
}
measure campaign.py --count 1500
measure trials.py --skip 'leaks_nothing|keeps_pace|survives_alarms'
coverage combine --quiet "$out"
coverage report --show-missing --skip-covered | sed "s|build/coverage/site/||" | tee "$out/python.txt"
gcovr -j 2 --filter sage_ssg/ --gcov-object-directory "$out/module" \
  --merge-mode-functions merge-use-line-min --gcov-ignore-parse-errors all --merge-lines \
  "$out/module/sage_ssg" 2> "$out/gcovr.log" | tee "$out/cpp.txt"
