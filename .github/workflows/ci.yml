name: CI

on: [push, pull_request]

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    # The other Debian release is a root with mounts of its own.
    container:
      image: debian:12
      options: --privileged --init
    steps:
      - uses: actions/checkout@v6
      - run: .ci/run

  # The newest GIMP and libraries. sid changes daily, so .ci/run leaves it out.
  sid:
    runs-on: ubuntu-latest
    container:
      image: debian:sid
      options: --init
    steps:
      - uses: actions/checkout@v6
      - run: scripts/test --debian sid dialog cli gimp core gegl install library

  bundle:
    runs-on: ubuntu-latest
    container: debian:13
    steps:
      - uses: actions/checkout@v6
      - run: scripts/package --bundle
      - uses: actions/upload-artifact@v6
        with:
          name: linux-bundle
          path: dist/*-gimp3-linux-*.tar.gz

  windows:
    runs-on: windows-latest
    defaults:
      run:
        shell: msys2 {0}
    steps:
      - uses: actions/checkout@v6
      - uses: msys2/setup-msys2@v2
        with:
          msystem: CLANG64
          update: true
          pacboy: cc:p meson:p pkgconf:p gettext-tools:p gimp:p opencl-headers:p
      - run: >-
          meson setup build -Dgimp=enabled -Dcli=disabled -Dtests=false --prefix "$PWD/stage"
          -Dgimp3_plugindir=for-gimp/plug-ins -Dgegl_plugindir=for-gimp/gegl
      - run: meson install -C build
      - run: ls stage/for-gimp/plug-ins/boxblur/boxblur.exe stage/for-gimp/gegl/boxblur.dll
      - name: The plug-in has its manifest, and needs no threads DLL
        run: |
          cd stage/for-gimp
          grep -q activeCodePage plug-ins/boxblur/boxblur.exe
          if grep -lF libwinpthread-1.dll plug-ins/boxblur/boxblur.exe gegl/boxblur.dll; then exit 1; fi
      - uses: actions/upload-artifact@v6
        with:
          name: windows-plug-in
          path: stage/for-gimp
