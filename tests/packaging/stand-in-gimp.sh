#!/bin/bash
# Usage: stand-in-gimp.sh RELEASE PROFILE ARGUMENT...
# Does for test_finding.py what a GIMP that cannot be run here would do for the installer.
set -euo pipefail

profile=${GIMP3_DIRECTORY:-$2}
if [[ $* == *--version* ]]; then
  echo "GNU Image Manipulation Program version $1.4"
elif [[ ! -d $profile ]]; then
  mkdir -p "$profile/plug-ins"
  touch "$profile/set-up-by-gimp"
elif [[ $* == *plug-in-boxblur* ]]; then
  plug_in=$profile/plug-ins/boxblur/boxblur
  # A Snap's sandbox lets it execute only what lies in its own folder.
  [[ "${*:3:2}" != 'run gimp' || $(realpath "$plug_in") == "$(realpath ~/snap/gimp)"/* ]]
  "$plug_in" >"$profile/example.png"
  touch "$profile/operations-load.png"
fi
