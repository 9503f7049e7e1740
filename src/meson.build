library_sources = files(
  'analysis/compare.c',
  'analysis/diagnose.c',
  'analysis/judge.c',
  'analysis/plan.c',
  'analysis/samples.c',
  'base/c_locale.c',
  'base/eigen.c',
  'base/error.c',
  'base/extrapolate.c',
  'base/igraph_guard.c',
  'base/memory.c',
  'base/options.c',
  'base/root.c',
  'base/version.c',
  'kernels/select.c',
  'network/blocking.c',
  'network/classes.c',
  'network/compress.c',
  'network/distribution.c',
  'network/graph.c',
  'network/grid.c',
  'network/layer.c',
  'network/nodes.c',
  'network/observations.c',
  'network/products.c',
  'network/sampler.c',
  'simulate/draw.c',
  'simulate/process.c',
  'simulate/simulate.c',
  'theory/ages.c',
  'theory/course.c',
  'theory/curve.c',
  'theory/degree_curve.c',
  'theory/ebcm/equations.c',
  'theory/ebcm/integrator.c',
  'theory/ebcm/jacobian.c',
  'theory/ebcm/operations.c',
  'theory/ebcm/run.c',
  'theory/evolve.c',
  'theory/exact/branching.c',
  'theory/exact/limits.c',
  'theory/exact/operations.c',
  'theory/exact/recursion.c',
  'theory/exact/run.c',
  'theory/model.c',
  'theory/onset.c',
  'theory/solver.c',
  'theory/spectrum.c',
  'theory/theory.c',
)
subdir('kernels')
subdir('read')

# Compiled once, for the installed libraries and for the tests, which also call internal functions.
internal_library = static_library(
  'disr_internal',
  library_sources + read_sources,
  objects: kernel_objects,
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
