add_languages('cpp', native: false)
cpp = meson.get_compiler('cpp')

# Debian has OpenCV's pkg-config file only in the package of all its modules.
opencv = dependency('opencv4', required: false, include_type: 'system')
if not opencv.found()
  opencv = declare_dependency(
    compile_args: '-isystem/usr/include/opencv4',
    dependencies: [cpp.find_library('opencv_imgproc'), cpp.find_library('opencv_core')],
  )
endif

executable(
  'bench-core',
  'core-limits.c',
  'core-peers.cpp',
  'core-race.c',
  'core.c',
  'harness.c',
  c_args: '-D_DEFAULT_SOURCE',
  dependencies: [boxblur_dep, opencv],
)

ximgproc = cpp.find_library('opencv_ximgproc', required: false)
if ximgproc.found()
  executable(
    'bench-effects',
    'effects-peer.cpp',
    'effects.c',
    'harness.c',
    c_args: '-D_DEFAULT_SOURCE',
    dependencies: [boxblur_dep, opencv, ximgproc],
  )
endif
