test(
  'portable',
  executable('test-portable', 'portable.c', dependencies: support_dep),
  protocol: 'tap',
  suite: 'core',
  timeout: 600,
)
