# The set-up that ./run, ./check and .ci/run share. Source it from bash, with $root set.
# It keeps to bash 3.2, which macOS has.
# shellcheck shell=bash

build=$root/build

fail() {
  echo "gsfdb: $*" >&2
  exit 1
}

# The Debian packages that these parts need: library, command, python or tests.
debian_packages() { awk -v parts=" $* " 'index(parts, " " $2 " ") && !/^#/ { print $3 }' "$root/cmake/packages.txt"; }

# Installs those of the named Debian packages that are missing, or lists them and fails.
install_packages() {
  command -v dpkg-query >/dev/null || return 0 # Elsewhere, CMake says what it lacks.
  local installed package missing=()
  installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
  for package in "$@"; do
    grep -qxF "installed $package" <<<"$installed" || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0

  local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=120)
  ((EUID == 0)) || apt=(sudo "${apt[@]}")
  if command -v "${apt[0]}" >/dev/null; then
    echo "gsfdb: installing ${missing[*]}" >&2
    # One unreachable source fails the update, though the others may have all that we need.
    "${apt[@]}" update >&2 </dev/null || true
    "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >&2 </dev/null && return 0
  fi
  echo "gsfdb: these packages are missing and could not be installed:
  ${missing[*]}" >&2
  return 1
}

# Names the build tools that are missing. Given those, CMake names the libraries.
require_tools() {
  local missing=""
  [[ -n ${CXX:-} ]] || command -v c++ g++ clang++ >/dev/null || missing+=" compiler"
  [[ -n ${AR:-} ]] || command -v ar llvm-ar >/dev/null || missing+=" ar"
  command -v cmake >/dev/null || missing+=" CMake"
  command -v ninja make >/dev/null || missing+=" Ninja"
  [[ -n $missing ]] || return 0
  fail "these tools are missing:$missing. The build needs libraries too.
$(bash "$root/cmake/install_hints.sh" "$missing" SQLite3 Boost program_options Eigen3 fmt GSL)"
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
  local target=$1 cache=$build/CMakeCache.txt generator=""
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
    if [[ ! -f $cache ]] && command -v ninja >/dev/null; then generator=-GNinja; fi
    cmake -S "$root" -B "$build" ${generator:+"$generator"} "$@" || fail "CMake failed"
  fi
  cmake --build "$build" --target "$target" --parallel "$(cores)" |
    { grep --line-buffered -Ev 'Re-checking globbed|Looking up the commit|no work to do|Built target' || true; } ||
    fail "the build failed"
)

# set_up PARTS TARGET [-DNAME:TYPE=VALUE...]. Without root, the libraries may be in a conda
# environment or a module. A build that has found them there does not ask for packages again.
set_up() {
  local parts=$1 elsewhere=$build/libraries-elsewhere installed=yes
  shift
  # shellcheck disable=SC2046
  [[ -f $elsewhere ]] || install_packages $(debian_packages "$parts") || installed=no
  require_tools
  build_target "$@"
  [[ $installed == yes ]] || touch "$elsewhere"
}

# nproc follows the affinity mask, so that a job on a shared node keeps to its cores.
cores() { echo "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)}"; }
