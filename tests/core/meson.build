test(
  'portable',
  executable('test-portable', 'portable.c', dependencies: support_dep),
  args: meson.is_cross_build() ? ['30'] : [],
  protocol: 'tap',
  suite: 'core',
  timeout: 1800,
)

if get_option('fuzzers')
  test(
    'fuzz-core',
    executable(
      'fuzz-core',
      '../fuzz/core.c',
      c_args: '-D_DEFAULT_SOURCE',
      link_args: '-fsanitize=fuzzer',
      dependencies: support_dep,
    ),
    args: ['-seed=1', '-runs=600', '-max_len=200', '-len_control=0'],
    suite: 'fuzz',
    timeout: 1800,
  )
endif

glib = dependency('glib-2.0', required: false, include_type: 'system')
if not glib.found()
  subdir_done()
endif

check = static_library('check', 'check.c', dependencies: [glib, support_dep])

glib_tests = {}
foreach name : [
  'arguments',
  'effects',
  'engines',
  'lens',
  'masks',
  'motion',
  'radial',
  'random',
  'rounding',
  'smooth',
  'table',
  'worked-cases',
]
  glib_tests += {name: []}
endforeach
if host_machine.system() == 'linux'
  glib_tests += {'faults': ['-Wl,--wrap=malloc,--wrap=calloc,--wrap=free,--wrap=pthread_create'], 'huge': []}
  glib_tests += {'effect-memory': ['-Wl,--wrap=malloc']}
  glib_tests += {'blur-memory': ['-Wl,--wrap=malloc']}
endif

foreach name, link_args : glib_tests
  # These would take minutes under an emulator, where `portable` has the random trials.
  if meson.is_cross_build() and name in ['blur-memory', 'effect-memory', 'huge', 'radial', 'random']
    continue
  endif
  test(
    name,
    executable(
      'test-' + name,
      name + '.c',
      c_args: '-D_DEFAULT_SOURCE',
      include_directories: core_private,
      dependencies: [glib, support_dep],
      link_args: link_args,
      link_with: check,
    ),
    # A sanitizer would take minutes over billions of samples.
    args: ['-m', get_option('b_sanitize') == 'none' ? 'slow' : 'quick'],
    protocol: 'tap',
    suite: 'core',
    timeout: 1800,
  )
endforeach
