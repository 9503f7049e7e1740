reading_dep = declare_dependency(
  link_with: static_library('test_reading', 'reading.c', dependencies: support_dep),
  compile_args: [
    '-DDISR_EXAMPLES="@0@"'.format(meson.project_source_root() / 'inputs/examples'),
    '-DDISR_AWKWARD="@0@"'.format(meson.current_source_dir() / 'files'),
  ],
  dependencies: support_dep,
)

foreach name : [
  'test_awkward_files',
  'test_degree_tables',
  'test_directions',
  'test_edge_lists',
  'test_exports',
  'test_format_rules',
  'test_graph_formats',
  'test_multiplex',
  'test_real_files',
  'test_simulation_output',
  'test_spellings',
  'test_text',
  'test_unread',
  'test_user_lists',
]
  test(name, executable(name, name + '.c', dependencies: reading_dep), timeout: 300)
endforeach

wrap_allocation = '-Wl,--wrap=calloc,--wrap=realloc,--wrap=free'
if cc.has_link_argument(wrap_allocation) and not get_option('b_lto')
  test(
    'test_read_out_of_memory',
    executable(
      'test_read_out_of_memory',
      'test_out_of_memory.c',
      dependencies: reading_dep,
      link_args: wrap_allocation,
    ),
    timeout: 300,
  )
endif

test(
  'test_labels_return',
  executable(
    'test_labels_return',
    'test_labels_return.c',
    link_with: program_runner,
    dependencies: [support_dep, jansson],
  ),
  env: {'DISR_PROGRAM': disr_program.full_path()},
  depends: disr_program,
  timeout: 300,
)
