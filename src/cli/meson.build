catalog_sources = files('options/command_table.c', 'options/option_table.c')

program_sources = catalog_sources + files(
  'base/blas_threads.c',
  'base/interrupt.c',
  'base/memory.c',
  'base/report.c',
  'base/text.c',
  'help/help.c',
  'jobs/batch.c',
  'jobs/files.c',
  'jobs/jacobian.c',
  'jobs/job.c',
  'jobs/network.c',
  'jobs/plot.c',
  'jobs/simulated_points.c',
  'main.c',
  'options/arguments.c',
  'options/ini_file.c',
  'options/names.c',
  'options/request.c',
  'options/scenario.c',
  'options/settings.c',
  'options/values.c',
  'output/file.c',
  'output/quoting.c',
  'output/table.c',
  'plot/device.c',
  'plot/fonts.c',
  'plot/gnuplot.c',
  'plot/heat_map.c',
  'plot/markup.c',
  'plot/page.c',
  'plot/script.c',
  'plot/statements.c',
  'plot/text_plot.c',
)

dynamic_loading = cc.find_library('dl', required: false)

# Loading the shared LAPACKE binds thousands of routines, which doubles the start-up time.
quick_lapacke = [
  cc.find_library('lapacke', static: true, required: false),
  cc.find_library('openblas', required: false),
]
if not (quick_lapacke[0].found() and quick_lapacke[1].found())
  quick_lapacke = []
endif

# It links the library's objects, to start without a search for libdisr, but sees only the public
# headers.
disr_program = executable(
  'disr',
  program_sources,
  include_directories: public_include,
  link_with: internal_library,
  dependencies: [quick_lapacke, math, openmp, gsl, dynamic_loading, jansson],
  install: true,
)

if is_wheel
  subdir_done()
endif

generate = executable(
  'generate',
  catalog_sources + files('help/completion.c', 'help/generate.c', 'help/manual.c'),
  '../base/option_table.c',
  c_args: '-DDISR_VERSION="@0@"'.format(meson.project_version()),
  include_directories: private_include,
  native: true,
)
disr_manual = custom_target(
  output: 'disr.1',
  command: [generate, 'manual'],
  capture: true,
  install: true,
  install_dir: get_option('mandir') / 'man1',
)
disr_completion = custom_target(
  output: 'disr.bash',
  command: [generate, 'completion'],
  capture: true,
  install: true,
  install_dir: get_option('datadir') / 'bash-completion' / 'completions',
)
