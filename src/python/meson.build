# The package calls the library through ctypes, so it needs no Python development files.
python = import('python').find_installation(pure: false)
python.install_sources(
  'disr/__init__.py',
  'disr/_arguments.py',
  'disr/_calls.py',
  'disr/_commands.py',
  'disr/_figure.py',
  'disr/_forks.py',
  'disr/_graphs.py',
  'disr/_library.py',
  'disr/_link_tables.py',
  'disr/_messages.py',
  'disr/_network.py',
  'disr/_plot.py',
  'disr/_scores.py',
  'disr/_study.py',
  'disr/_users.py',
  'disr/py.typed',
  subdir: 'disr',
  pure: false,
)

shared_module(
  'disr',
  name_suffix: 'so',
  link_whole: internal_library,
  dependencies: library_dependencies,
  install: true,
  install_dir: python.get_install_dir(pure: false) / 'disr',
)
