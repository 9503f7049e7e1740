test_sources += files(
  'test_block.c',
  'test_compare.c',
  'test_fit.c',
  'test_plan.c',
)
