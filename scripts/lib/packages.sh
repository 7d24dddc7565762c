# The Debian packages that each job needs.
# shellcheck shell=bash disable=SC2034,SC2154

. "$source_dir/scripts/lib/installer/gimps.sh"

core_packages=(gcc libc6-dev meson ninja-build pkgconf)
command_packages=(
  g++ libvips-dev liblcms2-dev libexif-dev libxml2-dev zlib1g-dev
  libheif-dev libjpeg-dev libjxl-dev libopenexr-dev libtiff-dev libmagickwand-dev
)
plug_in_packages=(libgegl-dev gettext)
declare -A gimp_headers=([gimp2]=libgimp2.0-dev [gimp3]=libgimp-3.0-dev)

# Prints gimp2 or gimp3: the GIMP that the distribution has installed, or would install.
distribution_gimp() (
  local release=3
  lock_apt
  if have gimp-console; then
    release=$(ask_release distribution gimp-console)
  elif have apt-get && apt_offers "${gimp_headers[gimp2]}"; then
    release=2.10
  fi
  plug_in_for "$release"
)

# What builds the whole product for the distribution's GIMP, without that GIMP itself.
install_build_packages() {
  install_packages "${core_packages[@]}" "${command_packages[@]}" "${plug_in_packages[@]}" \
    "${gimp_headers[$(distribution_gimp)]:?this GIMP is neither 2.10 nor 3}"
}

# The same, and what tests it.
install_test_packages() {
  install_build_packages || return
  local packages=(
    gimp ccache python3-pytest python3-numpy python3-pil python3-tifffile python3-gi
    gegl gir1.2-gegl-0.4 xvfb xauth xdotool x11-utils openbox locales
    imagemagick libvips-tools libimage-exiftool-perl openexr groff-base
    libavif-bin libheif-examples libjxl-tools
  )
  if [[ $(distribution_gimp) == gimp3 ]]; then
    packages+=(gir1.2-gimp-3.0 libheif-plugin-aomenc libheif-plugin-x265)
  fi
  install_packages "${packages[@]}"
}

# fetch_foreign_glib ARCHITECTURE DIR: unpacks GLib there, with a pkg-config file, for a cross build
# of the tests. Installing it would add an architecture to the machine's apt for good.
fetch_foreign_glib() (
  local work=$2.partial
  local apt=(apt-get -qq -o "APT::Architecture=$1" -o "APT::Architectures=$1" -o Acquire::Retries=3
    -o "Dir::State::Lists=$work/lists" -o "Dir::Cache=$work/cache" -o Dir::State::status=/dev/null)
  rm -rf "$work" && mkdir -p "$work"/{lists/partial,cache,glib} && cd "$work" || exit
  "${apt[@]}" update &>/dev/null
  # Debian 13 has renamed two of these.
  quietly "${apt[@]}" download '?name("^lib(glib2.0-(0|0t64|dev)|gio-2.0-dev|pcre2-8-0)$") !?virtual' || exit
  for deb in *.deb; do dpkg-deb -x "$deb" glib || exit; done
  local libdir
  libdir=$2/$(cd glib && echo usr/lib/*-linux-gnu)
  cat >glib/glib-2.0.pc <<END
Name: GLib
Description: GLib for $1
Version: 2
Cflags: -I$2/usr/include/glib-2.0 -I$libdir/glib-2.0/include
Libs: -L$libdir -lglib-2.0 -Wl,--disable-new-dtags,-rpath,$libdir
END
  mv glib "$2" && rm -rf "$work"
)

core_test_packages=("${core_packages[@]}" ccache libglib2.0-dev python3)
mingw_package=gcc-mingw-w64-x86-64-win32
clang_packages=(clang libclang-rt-dev)
lint_packages=(clang-format clang-tidy shellcheck flake8 mypy)
core_bench_packages=(g++ libopencv-imgproc-dev libopencv-contrib-dev)
command_bench_packages=(gmic time)
debian_packages=(build-essential debhelper xz-utils)
