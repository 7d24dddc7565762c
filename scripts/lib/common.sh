# Shared by the scripts: paths, apt and Meson.
# shellcheck shell=bash disable=SC2034

source_dir=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd -P)
# The distribution's Python has the modules that apt installs; another may be first on PATH.
python=/usr/bin/python3

. "$source_dir/scripts/lib/installer/messages.sh"

# Prints 12 on Debian 12, and so on; sid on unstable and testing; nothing on another system.
debian_release() {
  if grep -qsx ID=debian /etc/os-release; then
    sed -n 's/^VERSION_ID="\(.*\)"/\1/p; s|^PRETTY_NAME=.*/sid"|sid|p' /etc/os-release | head -n 1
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

# Until the subshell ends. Suites run side by side, and apt does not wait for all of its own locks.
lock_apt() {
  [[ ! -d /var/lib/dpkg ]] || { exec 7</var/lib/dpkg && flock 7; }
}

# Fails, naming them, if some of the packages are missing and cannot be installed. Without apt it
# can only name them all, and leaves it to the build to find what is missing.
install_packages() (
  if ! have apt-get; then
    say "There is no apt here. These Debian packages, or their like, are needed: $*"
    return
  fi
  local missing
  mapfile -t missing < <(printf '%s\n' "$@" |
    grep -vxFf <(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null | sed -n 's/^installed //p'))
  ((${#missing[@]})) || return 0

  say "Installing ${missing[*]}"
  lock_apt
  # One unreachable source fails the update, though the others are enough.
  apt_get update >/dev/null 2>&1 || true
  quietly apt_get install -y --no-install-recommends "${missing[@]}" && return
  say "Could not install: ${missing[*]}"
  return 1
)

apt_offers() {
  [[ $(apt-cache show "$1" 2>/dev/null) ]] && return
  apt_get update &>/dev/null || true
  [[ $(apt-cache show "$1" 2>/dev/null) ]]
}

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

# stage_parts BUILD_DIR STAGE [MESON_OPTION...]: builds, and installs under STAGE. What goes into
# GIMP lies in STAGE/parts, as scripts/lib/installer wants it.
stage_parts() {
  build "$1" -Dtests=false -Dgimp2_plugindir=/parts/gimp2 -Dgimp3_plugindir=/parts/gimp3 \
    -Dgegl_plugindir=/parts/gegl "${@:3}" &&
    quietly meson install -C "$1" --no-rebuild --destdir "$2" && mkdir -p "$2/parts/gegl"
}

# build DIR [MESON_OPTION...]
build() {
  configure "$@" && quietly ninja -C "$1"
}
