#!/bin/bash
# pip.sh PYTHON BUILD: installs the module with pip, and packs a job with it from outside the checkout.
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
folder=$(cd "$(dirname "$0")/../../engine/library/python" && pwd)
cd "$scratch"

export PYTHONDONTWRITEBYTECODE=1
"$1" -m pip install --quiet --no-index --target site --config-settings build-dir="$2" "$folder"
PYTHONPATH=site "$1" - <<'END'
import os
import snug

result = snug.pack({"media": [{"kind": "roll", "width": 100}], "items": [{"width": 50, "height": 30, "quantity": 4}]})
assert (result.status, result.value) == ("optimal", 60), result
assert result.render("pdf").startswith(b"%PDF")
assert os.path.realpath("site/snug/libsnug.so.1") in open("/proc/self/maps").read()
END
