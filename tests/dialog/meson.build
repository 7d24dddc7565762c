if get_option('fuzzers')
  fuzzer_args = ['-fsanitize=fuzzer,address,undefined', '-fno-sanitize-recover=all']
  test(
    'fuzz-settings',
    executable(
      'fuzz-settings',
      ['../fuzz/settings.c', settings_source],
      c_args: fuzzer_args,
      link_args: fuzzer_args,
      dependencies: ui_base_dep,
    ),
    args: [
      '-seed=1',
      '-runs=10000',
      '-max_len=256',
      '-dict=' + meson.project_source_root() / 'tests/fuzz/settings.dict',
    ],
    env: ['G_SLICE=always-malloc'],
    suite: 'fuzz',
    timeout: 300,
  )
endif

if ui_deps.keys().length() == 0
  subdir_done()
endif

executable('settings-tool', 'settings-tool.c', dependencies: settings_dep)
executable('test-renderer', 'renderer.c', dependencies: renderer_dep)
if '3' in gimpui_deps
  shared_module('touchpad', 'touchpad.c', dependencies: gimpui_deps['3'])
endif

executable(
  'bench-preview',
  '../bench/preview.c',
  dependencies: [renderer_dep, gimpui_deps[gimpui_deps.keys()[0]]],
)
