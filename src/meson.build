library_sources = files(
  'base/c_locale.c',
  'base/error.c',
  'base/igraph_guard.c',
  'base/memory.c',
  'base/options.c',
  'base/version.c',
  'network/distribution.c',
  'network/graph.c',
  'network/layer.c',
  'network/observations.c',
)
subdir('read')

# Compiled once, for the installed libraries and for the tests, which also call internal functions.
internal_library = static_library(
  'disr_internal',
  library_sources + read_sources,
  include_directories: private_include,
  dependencies: library_dependencies,
  gnu_symbol_visibility: 'hidden',
  pic: true,
)
internal_dep = declare_dependency(
  link_with: internal_library,
  include_directories: private_include,
  dependencies: library_dependencies,
)

libdisr = library(
  'disr',
  link_whole: internal_library,
  dependencies: library_dependencies,
  version: meson.project_version(),
  install: true,
)
disr_dep = declare_dependency(link_with: libdisr, include_directories: public_include)
meson.override_dependency('disr', disr_dep)

subdir('cli')
