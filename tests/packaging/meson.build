if host_machine.system() == 'windows'
  test(
    'utf-8-arguments',
    executable('test-utf-8-arguments', 'utf-8-arguments.c', windows_manifest),
    args: 'Jürgen 日本',
    env: {'LC_ALL': 'C.UTF-8'},
    suite: 'core',
    timeout: 600,
  )
endif
