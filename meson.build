project(
  'disr',
  'c',
  version: '1.3.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>=0.61',
  default_options: ['c_std=c11', 'buildtype=release', 'warning_level=2', 'default_library=both'],
)

cc = meson.get_compiler('c')
add_project_arguments(
  '-D_XOPEN_SOURCE=700',
  '-DDISR_VERSION="@0@"'.format(meson.project_version()),
  language: 'c',
)
if host_machine.system() == 'darwin'
  # It hides mkdtemp and more from programs that ask only for POSIX.
  add_project_arguments('-D_DARWIN_C_SOURCE', language: 'c')
endif
# Clang warns of each `omp simd` loop that it leaves scalar, as it must under the sanitizers.
add_project_arguments(cc.get_supported_arguments('-Wno-pass-failed'), language: 'c')
if get_option('strict')
  add_project_arguments(
    '-Werror', '-Wpedantic', '-Wconversion', '-Wshadow', '-Wformat=2', '-Wundef', '-Wvla',
    '-Wstrict-prototypes', '-Wmissing-prototypes', '-Wcast-qual', '-Wwrite-strings',
    language: 'c',
  )
endif

math = cc.find_library('m', required: false)
openmp = dependency('openmp')
gsl = dependency('gsl', include_type: 'system')
# SUNDIALS has no pkg-config file, and only version 7 has a separate core.
sundials = [
  cc.find_library('sundials_cvode', has_headers: 'cvode/cvode.h'),
  cc.find_library('sundials_core', required: false),
]
# A SUNDIALS that was built with MPI includes mpi.h, though disr runs without it.
if cc.get_define('SUNDIALS_MPI_ENABLED', prefix: '#include <sundials/sundials_config.h>') == '1'
  sundials += dependency('mpi', language: 'c', include_type: 'system')
endif
# conda-forge's LAPACKE has no pkg-config file.
lapacke = dependency('lapacke', include_type: 'system', required: false)
if not lapacke.found()
  lapacke = cc.find_library('lapacke', has_headers: 'lapacke.h')
endif
jansson = dependency('jansson', include_type: 'system')
library_dependencies = [
  math,
  openmp,
  gsl,
  sundials,
  lapacke,
  dependency('libarchive', include_type: 'system'),
  dependency('libxml-2.0', include_type: 'system'),
  jansson,
  dependency('zlib'),
  dependency('iconv'),
  dependency('threads'),
]

public_include = include_directories('include')
private_include = include_directories('include', 'src')

is_wheel = get_option('wheel')
subdir('src')
if is_wheel
  subdir_done()
endif
if not meson.is_subproject()
  subdir('benchmarks')
  subdir('examples')
  subdir('tests')
endif

install_subdir('include/disr', install_dir: get_option('includedir'))
install_subdir('inputs', install_dir: get_option('datadir') / 'disr')
import('pkgconfig').generate(
  libdisr,
  description: 'Rumor spreading on two-layer networks with blocked users',
)
