library_sources = []
subdir('base')
subdir('network')
subdir('read')
subdir('theory')
subdir('simulate')
subdir('analysis')
subdir('study')
subdir('picture')
subdir('kernels') # last, since it builds the kernels that the others list

# Compiled once, for the installed libraries and for the tests, which also call internal functions.
internal_library = static_library(
  'disr_internal',
  library_sources,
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

subdir('cli')
if is_wheel
  subdir('python')
  subdir_done()
endif

libdisr = library(
  'disr',
  link_whole: internal_library,
  dependencies: library_dependencies,
  version: meson.project_version(),
  install: true,
)
disr_dep = declare_dependency(link_with: libdisr, include_directories: public_include)
meson.override_dependency('disr', disr_dep)
