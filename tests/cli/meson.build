if not (get_option('fuzzers') and is_variable('cli_options_dep'))
  subdir_done()
endif

# The parser is compiled again, so that it is instrumented.
fuzzer_args = ['-fsanitize=fuzzer,address,undefined', '-fno-sanitize-recover=all']
test(
  'fuzz-options',
  executable(
    'fuzz-options',
    ['../fuzz/options.c', cli_options_sources],
    c_args: fuzzer_args,
    link_args: fuzzer_args,
    dependencies: cli_options_base_dep,
  ),
  args: [
    '-seed=1',
    '-runs=50000',
    '-max_len=256',
    '-dict=' + meson.project_source_root() / 'tests/fuzz/options.dict',
  ],
  env: ['G_SLICE=always-malloc'],
  suite: 'fuzz',
  timeout: 300,
)
