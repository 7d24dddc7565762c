executable('boxblur', 'host.c', 'main.c', kwargs: plugin_kwargs)
