executable('boxblur', 'main.c', kwargs: plugin_kwargs)
