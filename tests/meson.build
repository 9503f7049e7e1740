cmocka = dependency('cmocka', required: get_option('tests'))
if not cmocka.found()
  subdir_done()
endif

support_dep = declare_dependency(
  link_with: static_library(
    'test_support',
    'support/enumeration.c',
    'support/graphs.c',
  'support/mixed_error.c',
    'support/networks.c',
    'support/random_cascades.c',
    'support/random_models.c',
    'support/support.c',
    include_directories: include_directories('.'),
    dependencies: [cmocka, internal_dep],
  ),
  include_directories: include_directories('.'),
  compile_args: '-DDISR_INPUTS="@0@"'.format(meson.project_source_root() / 'inputs'),
  dependencies: [cmocka, internal_dep],
)

test_sources = []
subdir('analysis')
subdir('kernels')
subdir('library')
subdir('network')
subdir('simulate')
subdir('theory')
subdir('theory/graph')
subdir('cli')
subdir('read')

foreach source : test_sources
  name = import('fs').stem(source)
  test(name, executable(name, source, dependencies: support_dep), timeout: 300)
endforeach

wrap_heap = '-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free'
if cc.has_link_argument(wrap_heap) and not get_option('b_lto')
  test(
    'test_allocation',
    executable(
      'test_allocation',
      'library/test_allocation.c',
      dependencies: support_dep,
      link_args: wrap_heap,
    ),
    timeout: 300,
  )
endif

if get_option('fuzz')
  subdir('fuzz')
endif
