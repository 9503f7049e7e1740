# Only these objects may use the wider instructions; select.c asks the processor before calling them.
variants = {'portable': ['-DLANES=2']}
if host_machine.cpu_family() == 'x86_64'
  variants += {
    'avx2': ['-DLANES=4', '-mavx2', '-mfma'],
    'avx512': ['-DLANES=8', '-mavx512f', '-mavx512dq', '-mfma'],
  }
endif

kernel_objects = []
foreach name, flags : variants
  kernel_objects += static_library(
    'kernels_' + name,
    'variant.c',
    c_args: flags + [
      '-ffp-contract=fast',
      '-DVARIANT_TABLE=disr_kernels_' + name,
      '-DVARIANT_NAME="@0@"'.format(name),
    ],
    include_directories: private_include,
    dependencies: sundials,
    gnu_symbol_visibility: 'hidden',
    pic: true,
  ).extract_all_objects(recursive: false)
endforeach
