# The naive reference takes most of the tests' time, and is not what the sanitizers are there for.
reference = static_library(
  'reference',
  'depth.c',
  'formulas.c',
  'lens.c',
  'mask.c',
  'motion.c',
  'picture.c',
  'radial.c',
  'reference.c',
  'smooth.c',
  c_args: ['-O2'] + cc.get_supported_arguments('-fno-sanitize=all'),
  dependencies: boxblur_dep,
)

support_dep = declare_dependency(
  link_with: static_library(
    'support',
    'dice.c',
    'guarded.c',
    'instruction-sets.c',
    'trial.c',
    c_args: '-D_DEFAULT_SOURCE',
    include_directories: core_private,
    link_with: reference,
    dependencies: boxblur_dep,
  ),
  include_directories: '.',
  dependencies: boxblur_dep,
)

executable('reference-tool', 'reference-tool.c', dependencies: support_dep)
