support_dep = declare_dependency(
  link_with: static_library(
    'support',
    'dice.c',
    'formulas.c',
    'guarded.c',
    'picture.c',
    'reference.c',
    'trial.c',
    c_args: '-D_DEFAULT_SOURCE',
    dependencies: boxblur_dep,
  ),
  include_directories: '.',
  dependencies: boxblur_dep,
)

executable('reference-tool', 'reference-tool.c', dependencies: support_dep)
