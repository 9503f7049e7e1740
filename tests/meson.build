cmocka = dependency('cmocka', required: get_option('tests'))
if not cmocka.found()
  subdir_done()
endif

support_dep = declare_dependency(
  link_with: static_library(
    'test_support',
    'support/support.c',
    dependencies: [cmocka, internal_dep],
  ),
  include_directories: include_directories('.'),
  dependencies: [cmocka, internal_dep],
)

test_sources = []
subdir('read')
subdir('cli')

foreach source : test_sources
  name = import('fs').stem(source)
  test(name, executable(name, source, dependencies: support_dep), timeout: 300)
endforeach

if get_option('fuzz')
  subdir('fuzz')
endif
