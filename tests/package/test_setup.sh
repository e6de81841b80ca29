#!/usr/bin/env bash
# How ./run treats a missing package, with stand-ins for Debian's tools, and off Debian.
# Usage: test_setup.sh SOURCE_FOLDER
set -euo pipefail
root=$1
source "$root/cmake/setup.sh"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

stand_in() {
  printf '#!/bin/sh\n%s\n' "$2" >"$scratch/$1"
  chmod +x "$scratch/$1"
}
stand_in dpkg-query 'echo installed present; echo config-files removed; exit 1'
stand_in sudo 'exec "$@"'
stand_in apt-get 'echo "apt-get $*"'
PATH=$scratch:$PATH

[[ -z $(install_packages present 2>&1) ]] || fail "nothing was missing, yet it spoke"

[[ -z $(install_packages present removed absent 2>"$scratch/log") ]] || fail "it wrote to stdout"
[[ $(<"$scratch/log") == *' update'*' install '*'recommends removed absent' ]] ||
  fail "it did not update, then install the missing two: $(<"$scratch/log")"

stand_in apt-get 'exit 100'
if message=$(install_packages present removed absent 2>&1); then fail "it hid a failure"; fi
[[ $message == *'could not be installed:'*'removed absent'* ]] || fail "no list in: $message"

# A system with a shell and nothing to build with.
mkdir "$scratch/bare"
for tool in awk bash dirname readlink; do ln -s "$(command -v "$tool")" "$scratch/bare"; done
if message=$(env -i PATH="$scratch/bare" bash "$root/run" --help 2>&1); then fail "it ran on nothing"; fi
for text in 'missing: compiler ar CMake' 'conda-forge cxx-compiler binutils cmake' 'dnf install gcc-c++' 'brew install cmake'; do
  [[ $message == *"$text"* ]] || fail "no '$text' in: $message"
done

# CMake names every missing library at once, and no other.
if message=$(cmake -S "$root" -B "$scratch/build" -DCMAKE_DISABLE_FIND_PACKAGE_{GSL,fmt}=ON 2>&1); then
  fail "it configured without GSL"
fi
for text in 'GSL 2.6 or later' 'conda-forge fmt gsl' 'dnf install fmt-devel gsl-devel' 'brew install fmt gsl'; do
  [[ $message == *"$text"* ]] || fail "no '$text' in: $message"
done

# So it does for the Python package.
if message=$(cmake -S "$root" -B "$scratch/build" -DGSFDB_GENERATOR=OFF -DGSFDB_PYTHON=ON \
  -DCMAKE_DISABLE_FIND_PACKAGE_Python=ON 2>&1); then
  fail "it configured without Python"
fi
[[ $message == *'with its headers'*'apt-get install python3-dev'* ]] || fail "no hint in: $message"
