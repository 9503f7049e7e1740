library_sources += files('select.c')

# Only these objects may use the wider instructions; select.c asks the processor before calling them.
variants = {'portable': ['-DLANES=2']}
if host_machine.cpu_family() == 'x86_64'
  variants += {
    'avx2': ['-DLANES=4', '-mavx2', '-mfma'],
    'avx512': ['-DLANES=8', '-mavx512f', '-mavx512dq', '-mfma'],
  }
endif

# The exponentials are long chains of dependent steps, which GCC interleaves only if asked.
interleaving = cc.get_id() == 'gcc' ? ['-funroll-loops', '-fschedule-insns', '-fsched-pressure'] : []

kernel_objects = []
foreach name, flags : variants
  builds = {
    name: [kernel_sources, interleaving],
    'float_' + name: [two_precision_kernel_sources, ['-DREAL=float']],
    'double_' + name: [two_precision_kernel_sources, ['-DREAL=double']],
  }
  foreach variant, build : builds
    kernel_objects += static_library(
      'kernels_' + variant,
      build[0],
      c_args: flags + ['-ffp-contract=fast', '-DVARIANT=' + variant] + build[1],
      include_directories: private_include,
      dependencies: sundials,
      gnu_symbol_visibility: 'hidden',
      pic: true,
    ).extract_all_objects(recursive: false)
  endforeach
endforeach
