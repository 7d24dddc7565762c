executable('boxblur', 'config-values.c', 'host.c', 'main.c', kwargs: plugin_kwargs)
