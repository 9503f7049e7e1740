library_sources += files('select.c')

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
  messages = {'float': 'disr_float_messages_' + name, 'double': 'disr_double_messages_' + name}
  builds = {
    name: [
      'variant.c',
      [
        '-DVARIANT_TABLE=disr_kernels_' + name,
        '-DVARIANT_NAME="@0@"'.format(name),
        '-DVARIANT_FLOAT_MESSAGES=' + messages['float'],
        '-DVARIANT_DOUBLE_MESSAGES=' + messages['double'],
      ],
    ],
  }
  foreach type, table : messages
    builds += {
      name + '_' + type: ['message_variant.c', ['-DREAL=' + type, '-DVARIANT_TABLE=' + table]],
    }
  endforeach
  foreach target, build : builds
    kernel_objects += static_library(
      'kernels_' + target,
      build[0],
      c_args: flags + ['-ffp-contract=fast'] + build[1],
      include_directories: private_include,
      dependencies: sundials,
      gnu_symbol_visibility: 'hidden',
      pic: true,
    ).extract_all_objects(recursive: false)
  endforeach
endforeach
