# Shared by the scripts: paths, messages, apt and Meson.
# shellcheck shell=bash disable=SC2034

source_dir=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd -P)
# The distribution's Python has the modules that apt installs; another may be first on PATH.
python=/usr/bin/python3

say() {
  printf '==> %s\n' "$*"
}

die() {
  printf '%s: %s\n' "${0##*/}" "$*" >&2
  exit 1
}

# Prints the comment at the top of the running script.
show_help() {
  sed -n '2,/^[^#]/s/^# \?//p' "$0"
}

refuse_argument() {
  printf "%s: unknown argument '%s'; try --help\n" "${0##*/}" "$1" >&2
  exit 2
}

have() {
  command -v "$1" >/dev/null
}

# Prints 12 on Debian 12, and so on; nothing on another system.
debian_release() {
  if grep -qsx ID=debian /etc/os-release; then
    sed -n 's/^VERSION_ID="\(.*\)"/\1/p' /etc/os-release
  fi
}

project_version() {
  sed -n "s/^ *version: '\([0-9.]*\)',$/\1/p" "$source_dir/meson.build" | head -n 1
}

# The project's files, tracked or not, relative to its top folder and ended by NUL.
list_sources() (
  cd "$source_dir" || exit
  if [[ -e .git ]] && git rev-parse 2>/dev/null; then
    comm -z -23 <(git ls-files -z --cached --others --exclude-standard | sort -zu) \
      <(git ls-files -z --deleted | sort -z)
  else
    find . \( -path './build*' -o -path ./dist -o -name .git -o -name '*_cache' \
      -o -name __pycache__ \) -prune -o ! -type d -printf '%P\0' | sort -z
  fi
)

# Runs a command, and shows its output only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1) && return
  printf '%s\n' "$output" >&2
  return 1
}

as_root() {
  if ((EUID == 0)); then
    "$@"
  elif have sudo; then
    sudo "$@"
  else
    echo "this needs root, and there is no sudo" >&2
    return 1
  fi
}

apt_get() {
  as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get -qq -o DPkg::Lock::Timeout=600 -o Acquire::Retries=3 "$@"
}

# Fails, naming them, if some of the packages are missing and cannot be installed. Without apt it
# can only name them all, and leaves it to the build to find what is missing.
install_packages() (
  if ! have apt-get; then
    say "There is no apt here. These Debian packages, or their like, are needed: $*"
    return
  fi
  local package missing=()
  for package; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0

  say "Installing ${missing[*]}"
  # Suites run side by side, and apt does not wait for all of its own locks.
  exec 7</var/lib/dpkg && flock 7
  # One unreachable source fails the update, though the others are enough.
  apt_get update >/dev/null 2>&1 || true
  quietly apt_get install -y --no-install-recommends "${missing[@]}" && return
  say "Could not install: ${missing[*]}"
  return 1
)

# configure DIR [MESON_OPTION...]: starts afresh when the options have changed.
configure() {
  local dir=$1 wanted="$source_dir ${CC:-} ${*:2}"
  if [[ $(cat "$dir/configured" 2>/dev/null) == "$wanted" ]]; then
    quietly ninja -C "$dir" build.ninja
    return
  fi
  rm -rf "$dir"
  quietly meson setup "$dir" "$source_dir" "${@:2}" && echo "$wanted" >"$dir/configured"
}

# build DIR [MESON_OPTION...]
build() {
  configure "$@" && quietly ninja -C "$1"
}
