test_sources += files(
  'test_blocking.c',
  'test_compress.c',
  'test_distribution.c',
  'test_given_scores.c',
  'test_graph_labels.c',
)
