core_include = include_directories('include')
core_private = [core_include, include_directories('.')]
threads = dependency('threads')
if host_machine.system() == 'windows'
  # Linked in, so that nothing depends on GIMP bringing a libwinpthread-1.dll that fits.
  threads = declare_dependency(
    compile_args: '-DWINPTHREAD_STATIC',
    dependencies: cc.find_library('winpthread', static: true),
  )
endif
core_deps = [threads, cc.find_library('m', required: false)]

# Contraction is off so that a pixel never depends on which copy of a loop computed it.
core_args = [
  '-D_GNU_SOURCE',
  '-D__USE_MINGW_ANSI_STDIO=1',
  '-DBB_VERSION="@0@"'.format(meson.project_version()),
  '-ffp-contract=off',
  '-fno-math-errno',
] + cc.get_supported_arguments('-Wno-psabi')

if get_option('fuzzers')
  instrumented = ['-fsanitize=fuzzer-no-link,address,undefined', '-fno-sanitize-recover=all']
  core_args += instrumented + ['-O1']
  core_deps += declare_dependency(link_args: instrumented + ['-Wl,-z,undefs'])
endif

instruction_sets = {'baseline': []}
if host_machine.cpu_family() == 'x86_64'
  core_args += '-DBB_X86_KERNELS'
  avx2 = ['-mavx2', '-mfma']
  if host_machine.system() == 'windows'
    # GCC cannot align the Windows stack for wide vectors.
    avx2 += cc.get_supported_arguments('-Wa,-muse-unaligned-vector-move')
    # Without optimisation, GCC 14 crashes there on the vectors of simd/quads.h.
    if get_option('optimization') == '0'
      avx2 += '-O1'
    endif
  endif
  instruction_sets += {
    'avx2': avx2,
    'avx512': avx2 + ['-mavx512f', '-mavx512bw', '-mavx512dq', '-mavx512vl'],
  }
endif

kernel_sources = files(
  'kernels/block-sums.c',
  'kernels/combine.c',
  'kernels/convolve.c',
  'kernels/decode.c',
  'kernels/differences.c',
  'kernels/encode.c',
  'kernels/layout.c',
  'kernels/lens.c',
  'kernels/planes.c',
  'kernels/precise-sums.c',
  'kernels/resample.c',
  'kernels/row-sums.c',
  'kernels/running-sums.c',
  'kernels/smooth.c',
  'kernels/spiral.c',
  'kernels/summed-area.c',
  'kernels/table.c',
  'kernels/weights.c',
)

kernel_objects = []
foreach isa, isa_args : instruction_sets
  kernel_objects += static_library(
    'kernels-' + isa,
    kernel_sources,
    # The same memory is read as floats and as their bits.
    c_args: core_args + isa_args + ['-DBB_ISA=' + isa, '-fno-strict-aliasing'],
    include_directories: core_private,
    gnu_symbol_visibility: 'hidden',
    pic: true,
  ).extract_all_objects(recursive: false)
endforeach

core_sources = files(
  'base/arena.c',
  'base/pool.c',
  'base/status.c',
  'base/system.c',
  'color/codec.c',
  'color/curve-tables.c',
  'color/curve.c',
  'effects/bloom.c',
  'effects/blur.c',
  'effects/depth.c',
  'effects/distance.c',
  'effects/gaussian.c',
  'effects/lens.c',
  'effects/list.c',
  'effects/motion.c',
  'effects/params.c',
  'effects/radial.c',
  'effects/shadow.c',
  'effects/sharpen.c',
  'effects/smooth.c',
  'effects/tilt-shift.c',
  'engines/engine.c',
  'engines/pipeline.c',
  'engines/row-wise/bytes.c',
  'engines/row-wise/one-pass.c',
  'engines/row-wise/padded-row.c',
  'engines/row-wise/short.c',
  'engines/slanted/slanted.c',
  'engines/slanted/view.c',
  'engines/spiral/grid.c',
  'engines/spiral/spiral.c',
  'engines/tiled/band.c',
  'engines/tiled/buffered.c',
  'engines/tiled/coarse.c',
  'engines/tiled/streamed.c',
  'engines/tiled/tile-blur.c',
  'engines/variable/area-tables.c',
  'engines/variable/variable.c',
  'input/map.c',
  'input/margin.c',
  'input/mask.c',
  'input/row-window.c',
  'input/source.c',
  'job/job.c',
  'job/output-at.c',
  'job/output.c',
  'job/scratch.c',
  'job/sums.c',
  'job/values.c',
  'kernels/dispatch.c',
  'plan/box.c',
  'plan/effect.c',
  'plan/param.c',
  'plan/plan.c',
  'plan/spiral.c',
  'planes/aperture-sum.c',
  'planes/aperture.c',
  'planes/box-sum.c',
  'planes/depth-layers.c',
  'planes/formula.c',
  'planes/ladder.c',
  'planes/pipeline.c',
  'render/apply.c',
  'render/render.c',
)

core_common = {
  'sources': core_sources,
  'objects': kernel_objects,
  'include_directories': core_private,
  'dependencies': core_deps,
  'gnu_symbol_visibility': 'hidden',
  'install': not meson.is_subproject(),
}

# The static library exports nothing, so a module that holds it cannot clash with another copy.
boxblur_static = static_library('boxblur', c_args: core_args, pic: true, kwargs: core_common)
boxblur_lib = shared_library(
  'boxblur',
  c_args: core_args + '-DBB_BUILDING_SHARED',
  version: meson.project_version(),
  kwargs: core_common,
)

boxblur_dep = declare_dependency(
  link_with: boxblur_static,
  include_directories: core_include,
  dependencies: core_deps,
)
meson.override_dependency('boxblur', boxblur_dep)

if not meson.is_subproject()
  install_headers('include/boxblur.h')
  import('pkgconfig').generate(
    boxblur_lib,
    name: 'boxblur',
    libraries_private: core_deps,
    description: 'Fast, exact box blurs and effects built on them',
  )
endif
