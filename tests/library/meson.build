test_sources += files(
  'test_api.c',
  'test_messages.c',
  'test_picture.c',
  'test_progress.c',
  'test_random_inputs.c',
  'test_study.c',
)
