# Debian roots, for the release that this machine does not run. They are made from the machine's
# own apt mirror and kept in $BOXBLUR_CACHE. Mounts are private to the command that uses a root, so
# none outlives it and the cache can simply be deleted.
# shellcheck shell=bash disable=SC2154

cache_dir=${BOXBLUR_CACHE:-/var/cache/boxblur}
declare -A codenames=([12]=bookworm [13]=trixie [sid]=sid)

is_known_release() {
  [[ $1 && ${codenames[$1]:-} ]]
}

debian_mirror() {
  # shellcheck disable=SC2016
  apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' 2>/dev/null | head -n 1
}

# Prints why roots cannot be used here, or nothing if they can.
why_no_roots() {
  if ((EUID != 0)); then
    echo "a Debian root needs root rights; run this with sudo"
  elif ! unshare --mount true 2>/dev/null; then
    echo "a Debian root needs a mount namespace, which this machine refuses"
  elif [[ -z $(debian_mirror) ]] && ! { apt_get update &>/dev/null || true; [[ $(debian_mirror) ]]; }; then
    echo "a Debian root needs a Debian mirror, and this machine's apt names none"
  fi
}

# bootstrap RELEASE DIR
bootstrap() {
  local root=$2 proxy
  install_packages debootstrap debian-archive-keyring || return
  say "Making a Debian $1 root in $cache_dir"
  proxy=$(apt-config dump --format '%v' Acquire::http::Proxy)
  quietly env ${proxy:+"http_proxy=$proxy"} unshare --mount \
    debootstrap --variant=minbase "${codenames[$1]}" "$root" "$(debian_mirror)" || return
  apt-config dump | grep -i '^Acquire::https\?::Proxy' >"$root/etc/apt/apt.conf.d/proxy"
  # A root starts no services, and is not worth waiting for the disk.
  printf '#!/bin/sh\nexit 101\n' >"$root/usr/sbin/policy-rc.d"
  chmod +x "$root/usr/sbin/policy-rc.d"
  echo force-unsafe-io >"$root/etc/dpkg/dpkg.cfg.d/unsafe-io"
}

# make_once DIR COMMAND...: the command is given a folder to fill, which becomes DIR when whole.
make_once() (
  mkdir -p "$cache_dir" && exec 9>"$1.lock" && flock 9 || exit
  [[ -d $1 ]] && exit
  rm -rf --one-file-system "$1.partial"
  "${@:2}" "$1.partial" && mv "$1.partial" "$1"
)

# copy_bare_root RELEASE DIR: a root with nothing but Debian's base system.
copy_bare_root() {
  make_once "$cache_dir/bare-$1" bootstrap "$1" && cp -a "$cache_dir/bare-$1" "$2"
}

# enter_root DIR COMMAND...: the project's folder has the same path inside.
enter_root() {
  # shellcheck disable=SC2016
  unshare --mount --propagation private bash -ec '
    root=$1 project=$2 archives=$3
    mkdir -p "$root$project" "$archives/partial"
    mount -t proc proc "$root/proc"
    mount --rbind /dev "$root/dev"
    mount --bind "$project" "$root$project"
    mount --bind "$archives" "$root/var/cache/apt/archives"
    cp -L /etc/resolv.conf /etc/hosts "$root/etc/" 2>/dev/null || true
    exec chroot "$root" env -i -C "$project" "${@:4}"' - \
    "$1" "$source_dir" "$cache_dir/archives-${1##*/}" \
    PATH=/usr/sbin:/usr/bin HOME=/root LANG=C.UTF-8 "TERM=${TERM:-dumb}" \
    ${http_proxy:+"http_proxy=$http_proxy"} ${CI:+"CI=$CI"} "${@:2}"
}

# in_debian RELEASE COMMAND...: on this machine if it runs that release, else in the cached root.
in_debian() {
  if [[ $1 == "$(debian_release)" ]]; then
    (cd "$source_dir" && "${@:2}")
  else
    make_once "$cache_dir/debian-$1" copy_bare_root "$1" && enter_root "$cache_dir/debian-$1" "${@:2}"
  fi
}

# The release with the GIMP that this machine lacks.
other_release() {
  if [[ $(debian_release) == 13 ]]; then echo 12; else echo 13; fi
}
