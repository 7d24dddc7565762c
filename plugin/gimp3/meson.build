executable(
  'boxblur',
  'config-values.c',
  'filters.c',
  'host.c',
  'main.c',
  kwargs: plugin_kwargs + {
    'dependencies': [
      plugin_kwargs['dependencies'],
      dependency('gmodule-no-export-2.0', include_type: 'system'),
    ],
  },
)
