#!/usr/bin/env bash
# Uses gsfdb as outside projects do. The library is rebuilt once, for FetchContent, and that build
# is then installed. Usage: test_package.sh SOURCE_FOLDER BUILD_FOLDER
set -euo pipefail
source_folder=$1
build_folder=$2
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
unset GSFDB_DATABASE

fail() {
  echo "FAILED: $*"
  exit 1
}

# The values at (10, 0.5) are those of tests/data, rounded.
expect_results() {
  local program output line
  for program in "$@"; do
    output=$(cd / && "$scratch/$program")
    for line in 'F^t = -3.659E-03' 'F^r = 3.385E-02' 'Edot = 9.287E-05' 'refused: '; do
      grep -qF "$line" <<<"$output" || fail "$program printed '$output', without '$line'"
    done
  done
}

# The three inspiral examples print the same.
expect_inspirals() {
  local program output
  for program in "$@"; do
    output=$("$program")
    grep -qE '^ *1\.00 +6\.[0-9]+ ' <<<"$output" || fail "$program printed '$output'"
    [[ $output == "$("$1")" ]] || fail "$program printed '$output', unlike $1"
  done
}

# A program must read the database of its own prefix, so damage there has to show.
expect_reads_from() {
  local database=$scratch/$1/share/gsfdb/gsfdb.sqlite output
  shift
  echo "damaged" >"$database"
  if output=$("$@" 2>&1); then fail "$1 does not read $database"; fi
  grep -qF "$database" <<<"$output" || fail "$1 printed '$output', without $database"
}

echo "--- FetchContent, with none of the generator's sources or dependencies"
mkdir copy
cp -r "$source_folder"/{CMakeLists.txt,CITATION.cff,LICENSE,cmake,data,examples} copy
cp -r "$source_folder"/{bindings,inspiral,interp,numerics,orbit,schema,store,waveform} copy
# The outside project's -ffast-math must not reach our arithmetic.
cmake -S "$source_folder/tests/package/fetch" -B fetched -DGSFDB_COPY="$scratch/copy" \
  -DCMAKE_CXX_FLAGS=-ffast-math --no-warn-unused-cli -DCMAKE_DISABLE_FIND_PACKAGE_{GSL,fmt}=ON
cmake --build fetched --parallel 2
expect_results fetched/only_c fetched/examples/force_{cpp,c}

echo "--- find_package, from a moved prefix, with the source and build trees gone"
cmake --install fetched --prefix "$scratch/first"
mv copy/examples examples
rm -rf copy fetched
mv first moved
cmake -S examples -B found -DCMAKE_PREFIX_PATH="$scratch/moved"
cmake --build found --parallel 2
expect_results found/force_{cpp,c,fortran}
expect_inspirals found/inspiral_{cpp,c,fortran}
track=$(found/own_evolver)
[[ $track == *[0-9].[0-9]* && $track != *nan* ]] || fail "own_evolver printed '$track'"
libraries=$(ldd found/force_cpp)
if grep -E 'lib(gsl|fmt|gomp|boost|mpi)' <<<"$libraries"; then fail "the library links too much"; fi
if grep -rE '#include *[<"](boost|Eigen|fmt|gsl|sqlite3|[a-z]+/.*")' moved/include; then
  fail "a public header includes a private or third-party one"
fi

echo "--- pkg-config"
PKG_CONFIG_PATH=$(dirname "$(find "$scratch/moved" -name gsfdb.pc)")
export PKG_CONFIG_PATH
read -ra flags <<<"$(pkg-config --cflags --libs gsfdb)"
"${CC:-cc}" -std=c99 -Wall -Wextra -Wpedantic -Werror examples/force.c "${flags[@]}" -o plain_c
module=$(pkg-config --variable=fortran_source gsfdb)
for program in every_function options; do
  gfortran -std=f2018 -Wall -Werror "$module" "$source_folder"/tests/package/{checks,$program}.f90 \
    "${flags[@]}" -o $program
done
for function in $(grep -rhoP '^(int|void) \Kgsfdb_\w+' moved/include/gsfdb/c); do
  grep -qE "(function|subroutine) $function\(" "$module" || fail "Fortran lacks $function"
done
./options
expect_results plain_c
./every_function "$source_folder/tests/waveform/small.sqlite" "$source_folder/tests/store/format2.sqlite"
expect_reads_from moved ./plain_c

echo "--- the command, from a moved prefix and through a link on the PATH"
cmake --install "$build_folder" --prefix "$scratch/second"
mv second "moved too"
mkdir links
ln -s "$scratch/moved too/bin/gsfdb" links/gsfdb
PATH=$scratch/links:$PATH
gsfdb query --p 10 --e 0.5 --chi 0 | grep -F ' 3.385' || fail "the installed command gave no force"
expect_reads_from "moved too" gsfdb query --p 10 --e 0.5
