library_sources += files(
  'draw.c',
  'events.c',
  'peak.c',
  'process.c',
  'simulate.c',
  'simulation.c',
  'verdict.c',
  'wiring.c',
)
