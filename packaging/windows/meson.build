# GIMP names files in UTF-8, and libgimp finds the translations from argv[0]. Without this manifest
# Windows gives a program its arguments in a local code page, which garbles a user name like Jürgen.
windows_manifest = []
if host_machine.system() == 'windows'
  windows_manifest = import('windows').compile_resources(
    'manifest.rc',
    depend_files: 'utf-8.manifest',
    include_directories: include_directories('.'),
  )
endif
