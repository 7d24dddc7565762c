project(
  'boxblur',
  'c',
  version: '1.2.0',
  meson_version: '>= 0.61',
  default_options: ['c_std=c11', 'warning_level=2', 'buildtype=release'],
)

cc = meson.get_compiler('c')

subdir('core')

if not meson.is_subproject()
  subdir('packaging/windows')
  subdir('frontend')
  if get_option('gimp').allowed()
    subdir('ui')
    subdir('plugin')
  endif
  subdir('po')
  subdir('cli')
endif

if get_option('tests') and not meson.is_subproject()
  subdir('tests/support')
  subdir('tests/core')
  subdir('tests/kernels')
  subdir('tests/cli')
  subdir('tests/packaging')
  if get_option('gimp').allowed()
    subdir('tests/dialog')
  endif
endif

if get_option('benchmarks')
  subdir('tests/bench')
endif
