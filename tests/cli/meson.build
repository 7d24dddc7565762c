if not (get_option('fuzzers') and is_variable('cli_options_dep'))
  subdir_done()
endif

# The parsers are compiled again, so that they are instrumented.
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

seeds = custom_target(
  output: 'seeds',
  command: [find_program('python3'), '-B', files('make_seeds.py'), '@OUTPUT@'],
  depend_files: 'containers.py',
)
fuzzed_files = static_library(
  'fuzzed-files',
  cli_file_sources,
  c_args: fuzzer_args,
  dependencies: cli_file_dep,
)
foreach target, parsers : {
  'files': ['pnm', 'tiff', 'bmp', 'tga', 'psd', 'jpeg-png-gif'],
  'metadata': ['metadata'],
}
  # Linked as C, as only that compiler has to be Clang.
  fuzzer = executable(
    'fuzz-' + target,
    '../fuzz' / target + '.c',
    c_args: fuzzer_args,
    link_args: [fuzzer_args, '-lstdc++'],
    link_language: 'c',
    link_with: fuzzed_files,
    dependencies: cli_file_dep,
  )
  foreach parser : parsers
    test(
      'fuzz-' + parser,
      fuzzer,
      args: ['-seed=1', '-runs=3000', '-close_fd_mask=2', seeds.full_path() / parser],
      depends: seeds,
      env: [
        'G_SLICE=always-malloc',
        'ASAN_OPTIONS=allocator_may_return_null=1',
        'LSAN_OPTIONS=suppressions=' + meson.current_source_dir() / 'leaks.txt',
      ],
      suite: 'fuzz',
      timeout: 300,
    )
  endforeach
endforeach
