# Gives `ui_deps`, the dialog for each GIMP that is installed, and `gimpui_deps`, its libraries.
gimpui_deps = {}
ui_deps = {}

glib_dep = dependency('glib-2.0', version: '>=2.56', include_type: 'system', required: false)
babl_dep = dependency('babl-0.1', 'babl', include_type: 'system', required: false)
if not (glib_dep.found() and babl_dep.found())
  subdir_done()
endif

ui_base_dep = declare_dependency(
  compile_args: '-DGETTEXT_PACKAGE="boxblur"',
  include_directories: include_directories('include', '.'),
  dependencies: [frontend_dep, glib_dep, dependency('intl', required: false)],
)

settings_source = files(
  '../data/presets.c',
  'settings/choices.c',
  'settings/files.c',
  'settings/ini.c',
  'settings/presets.c',
  'settings/read-text.c',
  'settings/supplied.c',
  'settings/window-state.c',
  'settings/write-text.c',
)
settings_dep = declare_dependency(
  link_with: static_library('settings', settings_source, dependencies: ui_base_dep),
  dependencies: ui_base_dep,
)

# The half of the preview that needs neither GIMP nor GTK.
renderer_dep = declare_dependency(
  link_with: static_library(
    'renderer',
    files(
      'render/amounts.c',
      'render/compositor.c',
      'render/draft.c',
      'render/frame.c',
      'render/rect.c',
      'render/renderer.c',
      'render/samples.c',
      'render/tile-cache.c',
    ),
    dependencies: [ui_base_dep, babl_dep],
  ),
  dependencies: [ui_base_dep, babl_dep],
)

widget_sources = files(
  'controls/aperture-view.c',
  'controls/control.c',
  'controls/dial.c',
  'controls/form.c',
  'controls/kernel-view.c',
  'controls/map-list.c',
  'controls/options.c',
  'controls/preset-bar.c',
  'controls/undo.c',
  'dialog/dialog.c',
  'dialog/first-values.c',
  'dialog/gimp-scene.c',
  'dialog/gimp-stack.c',
  'dialog/help.c',
  'dialog/interest.c',
  'dialog/notices.c',
  'dialog/panel.c',
  'handles/band.c',
  'handles/focus.c',
  'handles/guides.c',
  'handles/handles.c',
  'handles/line.c',
  'handles/offset.c',
  'handles/paths.c',
  'handles/pick.c',
  'preview/input.c',
  'preview/pictures.c',
  'preview/preview.c',
  'preview/toolbar.c',
  'preview/viewport.c',
  'toolkit/layout.c',
)

foreach version, gimp : {
  '2.10': {'package': 'gimpui-2.0', 'oldest': '2.10.10', 'compat': 'toolkit/gimp2.c'},
  '3': {'package': 'gimpui-3.0', 'oldest': '3.0.0', 'compat': 'toolkit/gimp3.c'},
}
  gimpui = dependency(
    gimp['package'],
    version: '>=' + gimp['oldest'],
    include_type: 'system',
    required: false,
  )
  if gimpui.found()
    gimpui = declare_dependency(
      dependencies: [gimpui, dependency('gegl-0.4', include_type: 'system')],
    )
    dialog_lib = static_library(
      'dialog-' + version,
      widget_sources + files(gimp['compat']),
      dependencies: [settings_dep, renderer_dep, gimpui],
    )
    gimpui_deps += {version: gimpui}
    ui_deps += {
      version: declare_dependency(link_with: dialog_lib, dependencies: [settings_dep, gimpui]),
    }
  endif
endforeach
