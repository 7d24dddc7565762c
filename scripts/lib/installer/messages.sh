# Messages and help, for every script and for the bundle's installer.
# shellcheck shell=bash

say() {
  printf '==> %s\n' "$*"
}

complain() {
  printf '%s: %s\n' "${0##*/}" "$*" >&2
}

die() {
  complain "$@"
  exit 1
}

# Prints the comment at the top of the running script.
show_help() {
  sed -n '2,/^[^#]/s/^# \?//p' "$0"
}

refuse_argument() {
  complain "unknown argument '$1'; try --help"
  exit 2
}

have() {
  command -v "$1" >/dev/null
}
