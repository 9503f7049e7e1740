test_sources += files(
  'test_ban.c',
  'test_exact.c',
  'test_interpolation.c',
  'test_jacobian.c',
  'test_known_values.c',
  'test_limits.c',
  'test_maps.c',
  'test_plain.c',
  'test_relations.c',
  'test_wider.c',
)
