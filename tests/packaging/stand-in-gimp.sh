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
  "$profile/plug-ins/boxblur/boxblur" >"$profile/example.png"
fi
