folder = get_option('gegl_plugindir')
if folder == ''
  folder = dependency('gegl-0.4').get_variable('pluginsdir')
endif

# The operations borrow the plug-in's translations.
locale_folder = get_option('localedir')
if plugin_install_dirs.length() > 0
  locale_folder = plugin_install_dirs[-1] / 'locale'
endif

shared_module(
  'boxblur',
  'formats.c',
  'hints.c',
  'module.c',
  'properties.c',
  'regions.c',
  'render.c',
  name_prefix: '',
  c_args: gettext_args + [
    '-DG_LOG_DOMAIN="Boxblur"',
    '-DLOCALE_FOLDER="@0@"'.format(get_option('prefix') / locale_folder),
  ],
  dependencies: [plugin_shared_dep, dependency('gmodule-2.0', include_type: 'system')],
  gnu_symbol_visibility: 'hidden',
  install: true,
  install_dir: folder,
  install_tag: 'gegl',
)
