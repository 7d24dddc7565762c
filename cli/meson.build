cli_deps = []
foreach name, version : {
  'glib-2.0': '>= 2.68',
  'vips': '>= 8.14',
  'lcms2': '>= 2.12',
  'libexif': '>= 0.6',
  'libtiff-4': '>= 4.5',
  'MagickWand': '>= 6.9',
  'OpenEXR': '>= 3.1',
  'zlib': '>= 1.2',
}
  cli_deps += dependency(name, version: version, required: get_option('cli'), include_type: 'system')
  if not cli_deps[-1].found()
    subdir_done()
  endif
endforeach

# The parser stands apart from the codecs, so that it can be fuzzed alone.
cli_options_sources = files(
  'options/flags.c',
  'options/formats.c',
  'options/help.c',
  'options/options.c',
  'options/values.c',
)
cli_options_base_dep = declare_dependency(
  include_directories: '.',
  dependencies: [boxblur_dep, cli_deps[0], cc.find_library('m', required: false)],
)
cli_options_dep = declare_dependency(
  link_with: static_library('cli-options', cli_options_sources, dependencies: cli_options_base_dep),
  dependencies: cli_options_base_dep,
)

executable(
  'boxblur',
  'batch.c',
  'codecs/codecs.c',
  'codecs/complete.c',
  'codecs/exif.c',
  'codecs/exr-read.c',
  'codecs/exr-write.c',
  'codecs/libvips-read.c',
  'codecs/libvips-write.c',
  'codecs/magick.c',
  'codecs/pnm.c',
  'codecs/tiff-read.c',
  'codecs/tiff-samples.c',
  'codecs/tiff-write.c',
  'convert.c',
  'curve.c',
  'files.c',
  'input.c',
  'layout.c',
  'main.c',
  'render.c',
  'report.c',
  'result.c',
  'task.c',
  c_args: '-D_XOPEN_SOURCE=700',
  dependencies: [cli_options_dep, cli_deps],
  install: true,
)

if meson.can_run_host_binaries()
  fill_template = executable('fill-template', 'fill-template.c', dependencies: cli_options_dep)
  custom_target(
    input: 'boxblur.1.in',
    output: 'boxblur.1',
    command: [fill_template, '@INPUT@'],
    capture: true,
    install: true,
    install_dir: get_option('mandir') / 'man1',
  )
  custom_target(
    input: 'boxblur.bash.in',
    output: 'boxblur.bash',
    command: [fill_template, '@INPUT@'],
    capture: true,
    install: true,
    install_dir: get_option('datadir') / 'bash-completion' / 'completions',
  )
endif
