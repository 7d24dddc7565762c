# The targets boxblur-pot and boxblur-update-po refresh the template and the translations.
msgfmt = find_program('msgfmt', required: false)
if not msgfmt.found()
  warning('msgfmt is missing, so Boxblur will be in English only')
  subdir_done()
endif

# Each plug-in carries its own copy of the catalogues.
locale_folders = []
foreach folder : get_variable('plugin_install_dirs', [])
  locale_folders += folder / 'locale'
endforeach

import('i18n').gettext(
  'boxblur',
  args: ['--from-code=UTF-8', '--keyword=_', '--keyword=N_', '--add-location=file', '--no-wrap'],
  install_dir: locale_folders.get(-1, get_option('localedir')),
)

# gettext() installs to one folder only, so with both GIMPs the other gets its copy this way.
if locale_folders.length() > 1
  foreach language : import('fs').read('LINGUAS').split()
    install_data(
      configure_file(
        input: language + '.po',
        output: language + '.mo',
        command: [msgfmt, '--output-file', '@OUTPUT@', '@INPUT@'],
      ),
      rename: 'boxblur.mo',
      install_dir: locale_folders[0] / language / 'LC_MESSAGES',
      install_tag: 'i18n',
    )
  endforeach
endif
