test_sources += files(
  'test_cascades.c',
  'test_clusters.c',
  'test_directions.c',
  'test_graph.c',
  'test_graph_trees.c',
  'test_threshold.c',
  'test_twins.c',
)
