# shellcheck shell=bash
# What the other scripts share. Everything here prints to standard error, so that `scripts/snug --json` stays clean.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# Installs those of the named Debian packages that are missing.
need_packages() {
  command -v dpkg-query >/dev/null || return 0
  local package missing=() as_root=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  echo "Installing: ${missing[*]}" >&2
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "That needs root or sudo. Ask for: apt-get install ${missing[*]}" >&2
      exit 4
    fi
    as_root=(sudo)
  fi
  {
    "${as_root[@]}" apt-get update -qq || true
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
  } </dev/null >&2 || exit 4
}

need_build_packages() {
  need_packages g++ make cmake pkgconf libz3-dev libfmt-dev libcli11-dev nlohmann-json3-dev coinor-libclp-dev \
    libqpdf-dev libpng-dev libjpeg-dev libtiff-dev zlib1g-dev libpugixml-dev libzip-dev libpolyclipping-dev \
    libharfbuzz-dev libfontconfig-dev libfribidi-dev libcpp-httplib-dev libcadical-dev fonts-dejavu-core "$@"
}

need_test_packages() {
  need_build_packages libgtest-dev libgmock-dev libbenchmark-dev python3-dev pybind11-dev "$@"
}

# What the tests run beside Snug.
need_test_programs() {
  need_test_packages python3-jsonschema z3 cvc5 cadical sat4j minizinc flatzinc poppler-utils qpdf \
    fonts-droid-fallback python3-pip python3-ezdxf librsvg2-bin ghostscript
}

# The browser tests and the JavaScript linters. Building Snug needs none of this.
need_javascript_tools() {
  command -v node >/dev/null || need_packages nodejs
  command -v npm >/dev/null || need_packages npm
  local web=$root/tests/web
  [[ $web/node_modules/.package-lock.json -nt $web/package-lock.json ]] ||
    npm ci --prefix "$web" --ignore-scripts --no-audit --no-fund </dev/null >&2 || exit 4
}

# build TARGET [CMAKE OPTIONS...]
build() {
  local target=$1
  shift
  if (($#)) || [[ ! -f $root/build/Makefile && ! -f $root/build/build.ninja ]]; then
    cmake -S "$root" -B "$root/build" "$@" >&2 || exit 4
  fi
  cmake --build "$root/build" --target "$target" --parallel "$(nproc)" </dev/null >&2 || exit 4
}

# build_sanitized address|thread|fuzzer TARGET... builds in a folder of that name, with Clang.
build_sanitized() {
  need_test_packages clang-22 libclang-rt-22-dev llvm-22
  # ASan finds what the checks that are left out would, and with them the build takes half as long again.
  local flags='-O1 -fsanitize=address,undefined -fno-sanitize=null,alignment,vptr,object-size,pointer-overflow,function'
  flags+=' -fno-sanitize-recover=all -fsanitize-address-outline-instrumentation -D_GLIBCXX_ASSERTIONS'
  [[ $1 != fuzzer ]] || flags+=' -fsanitize=fuzzer-no-link'
  [[ $1 != thread ]] || flags='-fsanitize=thread'
  cmake -S "$root" -B "$root/build/$1" -DCMAKE_CXX_COMPILER=clang++-22 -DCMAKE_BUILD_TYPE=None -DSNUG_TESTS=ON \
    -DSNUG_PYTHON=OFF -DCMAKE_CXX_FLAGS="$flags -w" >&2 || exit 4
  cmake --build "$root/build/$1" --parallel "$(nproc)" --target "${@:2}" </dev/null >&2 || exit 4
}
