# Puts Boxblur into a user's GIMPs and takes it out again, for scripts/install and for the bundle,
# which carries this folder. It needs neither root nor a compiler.
#
# The parts to install lie in one folder: gimp2/boxblur/, gimp3/boxblur/ and gegl/.
# shellcheck shell=bash source-path=SCRIPTDIR disable=SC2034

installer_dir=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
. "$installer_dir/messages.sh"
. "$installer_dir/gimps.sh"
. "$installer_dir/manifest.sh"

example=${manifest%/*}/example.png
snap_plug_in=$snap_common/boxblur-plug-in

# ---- Options ----

show_installer_help() {
  show_help
  cat <<END
  --list             say which GIMPs are found and where their folders are, and install nothing
  --gimp PROGRAM     install for this GIMP alone, such as an AppImage that is not found
  --plug-in-dir DIR  install into this folder alone; GIMP shows it in Preferences > Folders > Plug-ins
  --gegl-dir DIR     put the GEGL operations into this folder
  --uninstall        remove all that was installed and the dialog's last values; presets stay
END
}

# Sets `action`, and leaves Meson's options in `meson_options`.
read_options() {
  action=install meson_options=()
  declare -gA chosen=()
  while (($#)); do
    case $1 in
      -h | --help) show_installer_help && exit ;;
      --list | --uninstall) action=${1#--} ;;
      --gimp=* | --plug-in-dir=* | --gegl-dir=*) set -- '' "${1%%=*}" "${1#*=}" "${@:2}" ;;
      --gimp | --plug-in-dir | --gegl-dir)
        [[ ${2:-} ]] || die "$1 needs a value"
        chosen[${1#--}]=$2 && shift
        ;;
      -D*) meson_options+=("$1") ;;
      *) refuse_argument "$1" ;;
    esac
    shift
  done
}

# Like select_gimp, with the folders that the options give.
select_target() {
  select_gimp "$1"
  if [[ ${chosen[plug-in-dir]:-} ]]; then
    plug_in_dir=$(realpath -ms -- "${chosen[plug-in-dir]}") profile=${plug_in_dir%/*}
  fi
  if [[ ${chosen[gegl-dir]:-} ]]; then
    gegl_dir=$(realpath -ms -- "${chosen[gegl-dir]}")
  fi
}

# Fills `gimps` from the options, or else by searching.
choose_gimps() {
  local path gimp
  if [[ ${chosen[gimp]:-} ]]; then
    path=$(type -P -- "${chosen[gimp]}") || die "${chosen[gimp]} is not an executable file"
    add_program "$(realpath -s -- "$path")" || die "$path does not answer --version as GIMP does"
  elif [[ ${chosen[plug-in-dir]:-} ]]; then
    release=3
    [[ $(realpath -ms -- "${chosen[plug-in-dir]}")/ != */2.10/* ]] || release=2.10
    add_gimp 'named by --plug-in-dir' '' "$release" '' "$data_home"
  else
    find_gimps
  fi
  for gimp in "${gimps[@]}"; do
    select_target "$gimp"
    say "Found $gimp_name: ${program:-its folders, but no program}"
    printf '      plug-ins: %s\n      GEGL operations: %s\n' "$plug_in_dir" "$gegl_dir"
  done
}

no_gimp_found() {
  die "no GIMP was found; name yours with --gimp PROGRAM or --plug-in-dir DIR"
}

# ---- Installing ----

# run_batch ARGUMENT...: runs the selected GIMP without a window. After a command that fails,
# GIMP 3 skips the rest, and would wait for ever without --quit, which 2.10 does not have.
run_batch() {
  local quit=(--quit)
  [[ $release != 2.* ]] || quit=(-b '(gimp-quit 0)')
  run_gimp 600 "$kind" "$program" --no-interface --batch-interpreter=plug-in-script-fu-eval \
    "$@" "${quit[@]}"
}

# GIMP sets up its profile, and migrates an older one, only if the folder is missing. So it must
# make that folder itself.
ensure_profile() {
  if [[ ! -d $profile && $program ]]; then
    say "Starting $gimp_name once, without a window, so that it sets up $profile"
    run_batch -b '#t' &>/dev/null || true
  fi
  [[ -d $profile ]] && return
  complain "$profile is not there; start $gimp_name once and close it, then run this again"
  return 1
}

# GIMP runs on a scratch profile that links to the installed plug-in, so the user's stays as it is.
# That lies within the user's, which is the one place that every sandbox can reach.
blur_example() (
  scratch=$(mktemp -d "$profile/boxblur-XXXXXX") || exit
  trap 'rm -rf "$scratch"' EXIT
  mkdir "$scratch/plug-ins" && ln -s "$plug_in_dir/boxblur" "$scratch/plug-ins/" || exit
  # This saves GIMP from starting each of its own plug-ins.
  cp "$profile/pluginrc" "$scratch" 2>/dev/null || true
  script="(begin (define gimp-major ${release%%.*}) $(<"$installer_dir/example.scm"))"
  GIMP2_DIRECTORY=$scratch GIMP3_DIRECTORY=$scratch XDG_CACHE_HOME=$scratch/cache \
    run_batch --no-data --no-fonts -b "$script" &>"$scratch/log" || true
  if [[ ! -s $scratch/example.png ]]; then
    complain "$gimp_name blurred no picture with the plug-in. It said:"$'\n'"$(<"$scratch/log")"
    exit 1
  fi
  say "Installed for $gimp_name; restart it and look in Filters > Blur"
  if [[ $release != 2.* && ! -e $scratch/operations-load.png ]]; then
    say "It has no editable filters, as it did not load the GEGL operations in $gegl_dir"
  fi
  record "$example" && cp "$scratch/example.png" "$example" &&
    say "$gimp_name blurred a picture with it: $example"
)

# From 3.2 on the Snap's profile lies outside ~/snap, where its sandbox may read but not execute.
# AppArmor judges the target of a link, so the program moves into ~/snap and leaves a link behind.
move_into_snap() {
  record "$snap_plug_in"
  mv -f "$1" "$snap_plug_in"
  ln -s "$snap_plug_in" "$1"
}

# install_parts PARTS: into the selected GIMP.
install_parts() {
  local plug_in installed=$plug_in_dir/boxblur/boxblur serves_snap=false
  plug_in=$1/$(plug_in_for "$release")/boxblur
  # Another GIMP may share its profile with the Snap.
  if [[ $installed -ef $snap_plug_in || ($kind == Snap && $profile != "$snap_home"/*) ]]; then
    serves_snap=true
  fi
  install_tree "$plug_in" "$plug_in_dir/boxblur"
  ! $serves_snap || move_into_snap "$installed"
  install_tree "$1/gegl" "$gegl_dir"
  # The operations look for their translations beside themselves.
  [[ ! -d $plug_in/locale ]] || install_tree "$plug_in/locale" "$gegl_dir/boxblur-locale"

  if [[ ${GEGL_PATH:-} ]]; then
    say "GEGL_PATH is set, so the editable filters load only if it includes $gegl_dir"
  fi
}

# suits PARTS: fails, saying why, if the selected GIMP cannot use them.
suits() {
  local reason
  reason=$(why_unsuitable)
  if [[ ! -d $1/$(plug_in_for "$release") ]]; then
    say "Skipped $gimp_name: there is no plug-in for it here"
    return 1
  elif [[ $reason && -z ${chosen[gimp]:-} ]]; then
    say "Skipped $gimp_name: $reason. --gimp PROGRAM tries it all the same"
    return 1
  elif [[ $reason ]]; then
    say "Trying $gimp_name, although $reason"
  fi
}

# install_in_gimps PARTS: into each GIMP that they suit. Ends the script if one of those fails.
install_in_gimps() {
  local gimp suited=false failed=()
  for gimp in "${gimps[@]}"; do
    select_target "$gimp"
    suits "$1" || continue
    suited=true
    ensure_profile || { failed+=("$gimp_name") && continue; }
    install_parts "$1"
    if [[ $program ]]; then
      blur_example || failed+=("$gimp_name")
    else
      say "Copied for $gimp_name, but not tried, as it cannot be run from here;" \
        "restart it and look in Filters > Blur"
    fi
  done
  $suited || die "nothing was installed: no GIMP that was found suits this plug-in"
  ((${#failed[@]} == 0)) || die "installing failed for ${failed[*]}; --uninstall removes what was copied"
}

# ---- Uninstalling ----

# remove_settings PROFILE: presets are the user's own work, and stay. GIMP keeps those of an
# editable filter in one file with its last values.
remove_settings() {
  local presets
  rm -f "$1"/boxblur/*.ini "$1"/plug-in-settings/*plug-in-boxblur*
  find "$1/boxblur" -type d -empty -delete 2>/dev/null || true
  for presets in "$1"/boxblur/presets "$1"/filters/*-boxblur-*.settings; do
    [[ ! -e $presets ]] || kept_presets+=("$presets")
  done
}

# remove_migrated PROFILE: at its first start a newer GIMP copies the settings of an older one and,
# from GIMP 3 on, its plug-ins.
remove_migrated() {
  local later
  for later in "$config_home"/GIMP/*; do
    is_older "${1##*/}" "${later##*/}" || continue
    if cmp -s {"$1","$later"}/plug-ins/boxblur/boxblur; then
      rm -rf "$later/plug-ins/boxblur"
    fi
    [[ -e $later/plug-ins/boxblur ]] || remove_settings "$later"
  done
}

uninstall() {
  local kept_presets=()
  if [[ ! -f $manifest ]]; then
    say "Boxblur is not installed in $HOME."
    return
  fi
  while read -r profile; do
    remove_settings "$profile"
    remove_migrated "$profile"
  done < <(sed -n 's|/plug-ins/boxblur/boxblur$||p' "$manifest")
  remove_recorded
  say "Boxblur is removed."
  if ((${#kept_presets[@]})); then
    say "Your presets are kept:"
    printf '      %s\n' "${kept_presets[@]}" | sort -u
  fi
}
