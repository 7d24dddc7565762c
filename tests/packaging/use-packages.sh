#!/bin/bash
# Usage: use-packages.sh FOLDER DEB...
# In a bare root: installs the packages with only what they depend on, and blurs FOLDER/in.png.
set -euo pipefail
. "$(dirname "$0")/../../scripts/lib/common.sh"

cd "$1"
apt_get update
apt_get install -y --no-install-recommends "${@:2}"
dpkg-query -W -f '${Package}\n' >installed.txt
dpkg -L gimp-boxblur gegl-boxblur boxblur libboxblur1 libboxblur-dev >files.txt

# Only now, so that it cannot stand in for a dependency that the packages forgot.
find /usr/bin /usr/lib -type f -name '*boxblur*' ! -name '*.a' ! -name '*.pc' ! -name '*.mo' \
  -exec ldd '{}' + >libraries.txt
apt_get install -y --no-install-recommends gegl
"$source_dir/tests/packaging/blur-everywhere.sh"
