# Copies files under $HOME and lists them, with the folders made for them, so that they can be removed.
# shellcheck shell=bash

manifest=$HOME/.local/share/boxblur/installed

make_folder() {
  [[ -d $1 ]] && return
  make_folder "$(dirname "$1")"
  mkdir "$1"
  made+=("$1")
}

# record PATH: makes room for a file, and lists it before it is written.
record() {
  local made=()
  make_folder "${manifest%/*}"
  make_folder "${1%/*}"
  printf '%s\n' "${made[@]}" "$manifest" "$1" >>"$manifest"
  LC_ALL=C sort -u -o "$manifest" "$manifest"
}

# install_tree SOURCE DESTINATION. Each file is renamed into place, so a running GIMP keeps the
# module that it has loaded.
install_tree() {
  local path
  while IFS= read -rd '' path; do
    record "$2$path"
    cp -P --preserve=mode "$1$path" "$2$path.new" || { rm -f "$2$path.new" && die "cannot write $2$path"; }
    mv -f "$2$path.new" "$2$path"
  done < <(find "$1" ! -type d -printf '/%P\0')
}

# A folder that holds other files by now stays.
remove_recorded() {
  local path paths
  mapfile -t paths < <(LC_ALL=C sort -ru "$manifest")
  for path in "${paths[@]}"; do
    if [[ -d $path && ! -L $path ]]; then
      rmdir "$path" 2>/dev/null || true
    else
      rm -f "$path"
    fi
  done
}
