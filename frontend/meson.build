# Gives `frontend_dep`: what the plug-in, the dialog and the command share. Each needs GLib anyway.
frontend_glib_dep = dependency('glib-2.0', include_type: 'system', required: false)
if not frontend_glib_dep.found()
  subdir_done()
endif

frontend_base_dep = declare_dependency(
  include_directories: '.',
  dependencies: [boxblur_dep, frontend_glib_dep, cc.find_library('m', required: false)],
)
frontend_dep = declare_dependency(
  link_with: static_library(
    'frontend',
    'binding.c',
    'extended-curve.c',
    dependencies: frontend_base_dep,
    gnu_symbol_visibility: 'hidden',
    pic: true,
    build_by_default: false,
  ),
  dependencies: frontend_base_dep,
)
