executable('boxblur', 'config-values.c', 'filters.c', 'host.c', 'main.c', kwargs: plugin_kwargs)
