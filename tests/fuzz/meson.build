# scripts/fuzz sets the compiler and the instrumentation that these need.
foreach name : ['fuzz_graph', 'fuzz_tables', 'fuzz_text', 'fuzz_workbook']
  executable(
    name,
    name + '.c',
    'harness.c',
    dependencies: internal_dep,
    link_args: '-fsanitize=fuzzer',
  )
endforeach
