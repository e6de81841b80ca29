#!/usr/bin/env bash
# Prints the commands that install the named rows of packages.txt. Usage: install_hints.sh NAME...
table=$(dirname "${BASH_SOURCE[0]}")/packages.txt

hint() {
  local column=$1 system=$2 command=$3 packages
  packages=$(awk -v column="$column" -v names=" $names " \
    'index(names, " " $1 " ") && $column != "-" && !seen[$column]++ { printf " %s", $column }' "$table")
  [[ -z $packages ]] || printf '  %-23s %s%s\n' "$system:" "$command" "$packages"
}

names=$*
echo "Install them with one of:"
hint 5 "Anywhere, without root" "conda install -c conda-forge"
hint 3 "Debian, Ubuntu" "apt-get install"
hint 6 "Fedora, RHEL" "dnf install"
hint 4 "Homebrew" "brew install"
[[ " $names " != *" compiler "* ]] || echo "On macOS the compiler comes from: xcode-select --install"
