plugin_install_dirs = []

gimp_dialogs = get_variable('ui_deps', {})
if get_option('gimp').enabled() and gimp_dialogs.keys().length() == 0
  error('The option gimp is enabled, but neither gimpui-2.0 nor gimpui-3.0 was found')
endif

gegl_dep = dependency(
  'gegl-0.4',
  version: '>= 0.4.14',
  required: get_option('gimp'),
  include_type: 'system',
)
if not gegl_dep.found()
  subdir_done()
endif

gegl_side_deps = [
  frontend_dep,
  gegl_dep,
  dependency('babl-0.1', 'babl', include_type: 'system'),
  dependency('intl', required: false),
]
gettext_args = ['-DGETTEXT_PACKAGE="boxblur"']

plugin_shared_dep = declare_dependency(
  link_with: static_library(
    'boxblur-plugin-shared',
    'shared/curves.c',
    'shared/deep-pixels.c',
    'shared/effect-info.c',
    'shared/pixel-format.c',
    c_args: gettext_args,
    dependencies: gegl_side_deps,
    gnu_symbol_visibility: 'hidden',
    pic: true,
  ),
  include_directories: 'shared',
  dependencies: gegl_side_deps,
)

# These are compiled once for each GIMP, against its own libgimp-names.h.
procedure_sources = files(
  'procedure/apply.c',
  'procedure/arguments.c',
  'procedure/ask.c',
  'procedure/checks.c',
  'procedure/drawable-io.c',
  'procedure/outlook.c',
  'procedure/own-layer.c',
  'procedure/procedure.c',
  'procedure/route.c',
  'procedure/selection.c',
  'procedure/snapshot.c',
)
procedure_includes = include_directories('procedure')

foreach version, ui_dep : gimp_dialogs
  major = version.split('.')[0]
  folder = get_option('gimp@0@_plugindir'.format(major))
  if folder == ''
    folder = dependency('gimp-@0@.0'.format(major)).get_variable('gimplibdir') / 'plug-ins'
  endif
  plugin_install_dirs += folder / 'boxblur'
  plugin_kwargs = {
    'sources': [procedure_sources, windows_manifest],
    'include_directories': procedure_includes,
    'dependencies': [plugin_shared_dep, ui_dep],
    'win_subsystem': 'windows',
    'install': true,
    'install_dir': folder / 'boxblur',
    'install_tag': 'gimp',
  }
  subdir('gimp' + major)
endforeach

subdir('operation')
