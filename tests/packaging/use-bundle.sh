#!/bin/bash
# Usage: use-bundle.sh FOLDER ARCHIVE
# In a bare root: installs GIMP, and then, as a user who has only used GIMP 2.10, installs the bundle,
# blurs FOLDER/in.png and uninstalls. What it sees goes to FOLDER.
set -euo pipefail
. "$(dirname "$0")/../../scripts/lib/common.sh"

as_user() {
  setpriv --reuid nobody --regid nogroup --clear-groups env -C "$home" "HOME=$home" "$@"
}

apt_get update
apt_get install -y --no-install-recommends gimp
dpkg-query -W -f '${Package}\n' >"$1/installed.txt"

home=/tmp/home
mkdir -p $home/.config/GIMP/2.10/brushes
echo '(undo-levels 37)' >$home/.config/GIMP/2.10/gimprc
touch $home/.config/GIMP/2.10/brushes/mine.txt
cp "$1/in.png" "$source_dir/tests/packaging/blur-in-gimp.sh" $home
chown -R nobody $home
mkdir /tmp/bundle && tar -C /tmp/bundle --strip-components 1 -xf "$2"

as_user /tmp/bundle/install >"$1/install.log"
as_user ./blur-in-gimp.sh
as_user /tmp/bundle/install --uninstall
cp -a $home "$1"
