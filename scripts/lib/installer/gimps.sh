# Finds this user's GIMPs, and the folders that each one reads. docs/install.md has the table.
# shellcheck shell=bash disable=SC2034

config_home=${XDG_CONFIG_HOME:-$HOME/.config}
data_home=${XDG_DATA_HOME:-$HOME/.local/share}
flatpak_id=org.gimp.GIMP
flatpak_home=$HOME/.var/app/$flatpak_id
# A link that snapd makes when the snap first runs.
snap_home=$HOME/snap/gimp/current
# Shared by all revisions of the snap.
snap_common=$HOME/snap/gimp/common

# One record for each GIMP.
gimps=()

# add_gimp KIND PROGRAM RELEASE PROFILE DATA_HOME. The program is empty if it cannot be run from here.
add_gimp() {
  local IFS=$'\x1f'
  local fields=("$1" "$2" "$3" "$4/plug-ins" "$5/gegl-0.4/plug-ins")
  gimps+=("${fields[*]}")
}

# select_gimp RECORD: sets the variables that describe one GIMP.
select_gimp() {
  IFS=$'\x1f' read -r kind program release plug_in_dir gegl_dir <<<"$1"
  profile=${plug_in_dir%/*}
  gimp_name="GIMP $release ($kind)"
}

# run_gimp SECONDS KIND PROGRAM ARGUMENT...
run_gimp() {
  local launcher=()
  case $2 in
    Flatpak) launcher=(flatpak run) ;;
    Snap) launcher=(snap run) ;;
  esac
  timeout "$1" "${launcher[@]}" "${@:3}" </dev/null
}

# ask_release KIND PROGRAM: prints a release such as 2.10, or fails.
ask_release() (
  # Even for --version GIMP makes its data folder, so it is given one that exists. Flatpak has
  # its own for GIMP, and looks for applications in this one.
  [[ $1 == Flatpak ]] || export XDG_DATA_HOME=/
  [[ $(LC_ALL=C LANGUAGE='' run_gimp 60 "$@" --version 2>/dev/null) =~ version\ ([0-9]+\.[0-9]+) ]] &&
    echo "${BASH_REMATCH[1]}"
)

# plug_in_for RELEASE: prints gimp2, gimp3 or none.
plug_in_for() {
  case $1 in
    2.10) echo gimp2 ;;
    3 | 3.*) echo gimp3 ;;
    *) echo none ;;
  esac
}

# Fails unless both are releases.
is_older() {
  [[ "$1 $2" =~ ^[0-9.]+\ [0-9.]+$ && $1 != "$2" ]] && printf '%s\n' "$1" "$2" | sort -CV
}

# newest_profile CONFIG_HOME...: prints its release, or fails.
newest_profile() {
  local home folder newest=0
  for home; do
    for folder in "$home"/GIMP/*; do
      if [[ -d $folder ]] && is_older "$newest" "${folder##*/}"; then
        newest=${folder##*/}
      fi
    done
  done
  [[ $newest != 0 ]] && echo "$newest"
}

# profile_of RELEASE [CONFIG_HOME]. GIMP's own variable comes first, and may be relative to $HOME.
profile_of() {
  local variable=GIMP${1%%.*}_DIRECTORY
  local folder=${!variable:-${2:-$config_home}/GIMP/$1}
  [[ $folder == /* ]] || folder=$HOME/$folder
  echo "${folder%/}"
}

# add_program PATH: a GIMP without a sandbox.
add_program() {
  local kind=distribution release
  if [[ $(realpath "$1") == *.[Aa]pp[Ii]mage ]]; then
    kind=AppImage
  fi
  # An AppImage's name saves mounting it.
  if [[ $kind == AppImage && ${1##*/} =~ ^[Gg][Ii][Mm][Pp][-_]([0-9]\.[0-9]+) ]]; then
    release=${BASH_REMATCH[1]}
  else
    release=$(ask_release "$kind" "$1") || return
  fi
  add_gimp "$kind" "$1" "$release" "$(profile_of "$release")" "$data_home"
}

# Prints why the selected GIMP is known not to run a compiled plug-in, or nothing. An AppImage gives
# a plug-in its own libraries, which are Debian 13's, but leaves it the host's C library.
why_unsuitable() {
  local glibc
  [[ $kind == AppImage ]] || return 0
  glibc=$(getconf GNU_LIBC_VERSION 2>/dev/null) || true
  if is_older "$release" 3.2; then
    echo "GIMP's AppImages run compiled plug-ins only from 3.2 on"
  elif is_older "${glibc#glibc }" 2.38; then
    echo "a plug-in in this AppImage needs glibc 2.38, and this machine has $glibc"
  fi
}

# Some distributions have both GIMPs, under names with a number.
find_on_path() {
  local name path seen=' '
  for name in gimp-console gimp gimp-console-3 gimp-3 gimp-console-2.10 gimp-2.10; do
    if path=$(type -P "$name") && [[ $(realpath "$path") != */snap ]] && add_program "$path"; then
      select_gimp "${gimps[-1]}"
      [[ $seen != *" $release "* ]] || unset 'gimps[-1]'
      seen+="$release "
    fi
  done
}

# From inside a container, such as a Toolbx, only a sandbox's folders can be seen.
find_flatpak() {
  local program=$flatpak_id release config=$config_home
  if ! release=$(ask_release Flatpak "$program"); then
    program=''
    [[ -d $flatpak_home ]] && release=$(newest_profile "$config_home" "$flatpak_home/config") || return 0
  fi
  # The sandbox of 2.10 has a GIMP folder of its own, unless the user has one.
  if [[ $release == 2.* && ! -d $config_home/GIMP ]]; then
    config=$flatpak_home/config
  fi
  add_gimp Flatpak "$program" "$release" "$(profile_of "$release" "$config")" "$flatpak_home/data"
}

find_snap() {
  local program=gimp release config=$snap_home/.config
  if ! release=$(ask_release Snap "$program"); then
    program=''
    [[ -d $snap_home ]] && release=$(newest_profile "$config" "$HOME/.config") || return 0
  fi
  # The Snap does not follow XDG_CONFIG_HOME.
  is_older "$release" 3.2 || config=$HOME/.config
  [[ $program || -d $config/GIMP/$release ]] || return 0
  add_gimp Snap "$program" "$release" "$(profile_of "$release" "$config")" "$snap_home/.local/share"
}

find_appimages() {
  local path places=("$HOME"{,/Applications,/AppImages,/.local/bin,/bin} /opt
    "$(xdg-user-dir DOWNLOAD 2>/dev/null || echo "$HOME/Downloads")"
    "$(xdg-user-dir DESKTOP 2>/dev/null || echo "$HOME/Desktop")")
  while IFS= read -rd '' path; do
    add_program "$path" || true
  done < <(find -L "${places[@]}" -maxdepth 1 -type f -executable -iname 'gimp*.AppImage' -print0 \
    2>/dev/null | sort -zu)
}

# A profile newer than every GIMP found belongs to one that lies elsewhere.
find_by_profile() {
  local newest gimp
  newest=$(newest_profile "$config_home") || return 0
  for gimp in "${gimps[@]}"; do
    select_gimp "$gimp"
    is_older "$release" "$newest" || return 0
  done
  add_gimp 'of unknown kind' '' "$newest" "$config_home/GIMP/$newest" "$data_home"
}

find_gimps() {
  find_on_path
  find_flatpak
  find_snap
  find_appimages
  find_by_profile
}
