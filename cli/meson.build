if not is_variable('frontend_dep') or not add_languages('cpp', native: false, required: get_option('cli'))
  assert(not get_option('cli').enabled(), 'the command needs GLib')
  subdir_done()
endif

cli_deps = []
foreach name, version : {
  'glib-2.0': '>= 2.68',
  'vips': '>= 8.14',
  'lcms2': '>= 2.12',
  'libexif': '>= 0.6.23',
  'libheif': '>= 1.15',
  'libjpeg': '>= 2',
  'libjxl': '>= 0.7',
  'libjxl_threads': '>= 0.7',
  'libtiff-4': '>= 4.5',
  'libxml-2.0': '>= 2.9',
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
  dependencies: frontend_dep,
)
cli_options_dep = declare_dependency(
  link_with: static_library('cli-options', cli_options_sources, dependencies: cli_options_base_dep),
  dependencies: cli_options_base_dep,
)

# From a file to its pages and their metadata, and back: what the other fuzzers run.
cli_file_sources = files(
  'codecs/av1-header.c',
  'codecs/bmp.c',
  'codecs/codecs.c',
  'codecs/exr.cpp',
  'codecs/gif.c',
  'codecs/heif.c',
  'codecs/jpeg.c',
  'codecs/jxl.c',
  'codecs/libvips-read.c',
  'codecs/libvips-write.c',
  'codecs/png.c',
  'codecs/pnm.c',
  'codecs/psd-read.c',
  'codecs/psd-write.c',
  'codecs/raster.c',
  'codecs/tga.c',
  'codecs/tiff-directory.c',
  'codecs/tiff-read.c',
  'codecs/tiff-samples.c',
  'codecs/tiff-write.c',
  'codecs/webp.c',
  'color/convert.c',
  'color/curve.c',
  'color/layout.c',
  'color/tag.c',
  'input/guide.c',
  'input/input.c',
  'metadata/exif.c',
  'metadata/metadata.c',
  'metadata/photoshop.c',
  'metadata/xmp.c',
  'render/render.c',
  'render/result.c',
  'system/files.c',
  'system/report.c',
)
cli_old_jxl = dependency('libjxl').version().version_compare('< 0.9')
cli_file_dep = declare_dependency(
  compile_args: ['-D_GNU_SOURCE', '-DLIBJXL_TAKES_UNUSED_FORMAT=@0@'.format(cli_old_jxl.to_int())],
  dependencies: [cli_options_dep, cli_deps],
)

executable(
  'boxblur',
  'main.c',
  'tasks/batch.c',
  'tasks/task.c',
  cli_file_sources,
  dependencies: cli_file_dep,
  install: true,
)

if meson.can_run_host_binaries()
  fill_template = executable('fill-template', 'manual/fill-template.c', dependencies: cli_options_dep)
  custom_target(
    input: 'manual/boxblur.1.in',
    output: 'boxblur.1',
    command: [fill_template, '@INPUT@'],
    capture: true,
    install: true,
    install_dir: get_option('mandir') / 'man1',
  )
  custom_target(
    input: 'manual/boxblur.bash.in',
    output: 'boxblur.bash',
    command: [fill_template, '@INPUT@'],
    capture: true,
    install: true,
    install_dir: get_option('datadir') / 'bash-completion' / 'completions',
  )
endif
