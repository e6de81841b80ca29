# The set-up that ./run, ./check and .ci/run share. Source it from bash, with $root set.
# shellcheck shell=bash

build=$root/build
build_packages=(g++ cmake ninja-build libboost-dev libboost-program-options-dev libeigen3-dev
  libfmt-dev libgsl-dev libsqlite3-dev)
test_packages=(catch2 gfortran pkg-config)

fail() {
  echo "gsfdb: $*" >&2
  exit 1
}

# Installs those of the named Debian packages that are missing.
install_packages() {
  command -v dpkg-query >/dev/null || return 0 # Elsewhere, CMake says what it lacks.
  local installed package missing=()
  installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
  for package in "$@"; do
    grep -qxF "installed $package" <<<"$installed" || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0

  echo "gsfdb: installing ${missing[*]}" >&2
  local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=120)
  ((EUID == 0)) || apt=(sudo "${apt[@]}")
  # One unreachable source fails the update, though the others may have all that we need.
  "${apt[@]}" update >&2 </dev/null || true
  "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >&2 </dev/null ||
    fail "these packages are missing and could not be installed:
  ${missing[*]}
Install them with apt-get. If the libraries are elsewhere, build with plain CMake:
  cmake -S . -B build && cmake --build build"
}

is_configured() {
  local setting
  [[ -f $build/build.ninja || -f $build/Makefile ]] || return 1
  for setting in "$@"; do
    grep -qx -- "${setting#-D}" "$build/CMakeCache.txt" || return 1
  done
}

# build_target TARGET [-DNAME:TYPE=VALUE...]. It is silent when there is nothing to do.
build_target() (
  local target=$1 cache=$build/CMakeCache.txt generator=()
  shift
  exec </dev/null >&2
  mkdir -p "$build"
  # Two commands in one pipeline must not build at the same time.
  if command -v flock >/dev/null; then
    exec 9<"$build"
    flock 9
  fi
  # CMake refuses a cache that was made before the checkout was moved.
  if [[ -f $cache && ! $(sed -n 's/^CMAKE_HOME_DIRECTORY:INTERNAL=//p' "$cache") -ef $root ]]; then
    rm -rf "$cache" "$build/CMakeFiles" "$build/build.ninja" "$build/Makefile"
  fi
  if ! is_configured "$@"; then
    if [[ ! -f $cache ]] && command -v ninja >/dev/null; then generator=(-G Ninja); fi
    cmake -S "$root" -B "$build" "${generator[@]}" "$@" ||
      fail "CMake failed. On Debian, the build needs: ${build_packages[*]}"
  fi
  cmake --build "$build" --target "$target" --parallel "$(cores)" |
    { grep --line-buffered -Ev 'Re-checking globbed|Looking up the commit|no work to do|Built target' || true; } ||
    fail "the build failed"
)

cores() { echo "${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}"; }
