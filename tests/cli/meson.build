program_runner = static_library('program_runner', 'program.c', dependencies: support_dep)

program_environment = {
  'DISR_PROGRAM': disr_program.full_path(),
  'DISR_MANUAL': disr_manual.full_path(),
  'DISR_COMPLETION': disr_completion.full_path(),
  'DISR_SOURCE_ROOT': meson.project_source_root(),
}

topics = [
  'advice',
  'cascades',
  'commands',
  'compare',
  'graphs',
  'networks',
  'options',
  'output',
  'plots',
  'rules',
  'scenarios',
  'spot_check',
]

foreach topic : topics
  name = 'test_cli_' + topic
  test(
    name,
    executable(name, name + '.c', link_with: program_runner, dependencies: [support_dep, jansson]),
    env: program_environment,
    depends: [disr_program, disr_manual, disr_completion],
    timeout: 300,
  )
endforeach

test(
  'test_blas_threads',
  executable(
    'test_blas_threads',
    'test_blas_threads.c',
    '../../src/cli/base/blas_threads.c',
    include_directories: include_directories('../../src/cli'),
    dependencies: [support_dep, dynamic_loading],
    export_dynamic: true,
  ),
)
