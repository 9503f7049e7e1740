test_sources += files(
  'test_against_theory.c',
  'test_courses.c',
  'test_peak.c',
  'test_process.c',
)
