cmocka = dependency('cmocka', required: get_option('tests'))
if not cmocka.found()
  subdir_done()
endif

support_dep = declare_dependency(
  link_with: static_library(
    'test_support',
    'support/graphs.c',
    'support/networks.c',
    'support/random_models.c',
    'support/support.c',
    include_directories: include_directories('.'),
    dependencies: [cmocka, internal_dep],
  ),
  include_directories: include_directories('.'),
  compile_args: '-DDISR_INPUTS="@0@"'.format(meson.project_source_root() / 'inputs'),
  dependencies: [cmocka, internal_dep],
)

test_sources = files(
  'analysis/test_block.c',
  'analysis/test_compare.c',
  'analysis/test_plan.c',
  'kernels/test_kernels.c',
  'library/test_api.c',
  'library/test_progress.c',
  'library/test_random_inputs.c',
  'network/test_blocking.c',
  'network/test_compress.c',
  'network/test_distribution.c',
  'network/test_graph_labels.c',
  'simulate/test_against_theory.c',
  'simulate/test_process.c',
  'theory/test_exact.c',
  'theory/test_graph.c',
  'theory/test_graph_trees.c',
  'theory/test_interpolation.c',
  'theory/test_jacobian.c',
  'theory/test_known_values.c',
  'theory/test_limits.c',
  'theory/test_transcription.c',
  'theory/test_wider.c',
)
subdir('read')
subdir('cli')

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
