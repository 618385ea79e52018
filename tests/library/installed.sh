#!/bin/bash
# installed.sh BUILD: installs into a temporary prefix, and uses what is there from outside the checkout.
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp -r "$(dirname "$0")/consumer" "$scratch"
cmake --install "$1" --prefix "$scratch/prefix" >/dev/null
cd "$scratch"

cmake -S consumer -B build -DCMAKE_PREFIX_PATH="$scratch/prefix" >/dev/null
cmake --build build >/dev/null
[[ $(build/consumer) == *"Proved optimal"* ]]
qpdf --check layout.pdf >/dev/null

[[ $(prefix/bin/snug pack prefix/share/snug/examples/cabinet.json) == *"Proved optimal"* ]]
prefix/bin/snug fit --sheet A4 --item A6 -o installed.pdf >/dev/null 2>&1
qpdf --check installed.pdf >/dev/null
[[ $(prefix/bin/snug serve --port 70000 2>&1) == *65535* ]]
grep -qF 'max\-strip\-height' prefix/share/man/man1/snug.1

# shellcheck source=/dev/null
source prefix/share/bash-completion/completions/snug
# shellcheck disable=SC2034  # the completion reads them
COMP_WORDS=(snug pack --guil) COMP_CWORD=2
_snug
[[ ${COMPREPLY[*]} == --guillotine ]]
