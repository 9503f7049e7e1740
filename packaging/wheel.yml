# What scripts/build-wheel builds with.
channels:
  - conda-forge
  - nodefaults
dependencies:
  - c-compiler
  - meson
  - ninja
  - pkg-config
  - sundials
  - openblas
  - liblapacke
  - gsl
  - jansson
  - libarchive
  # A build without ICU, which would add 33 MB and raise the glibc to 2.35.
  - libxml2-devel=2.15.3=h530aa45_0
  - libiconv
  - zlib
  - python
  - pip
  - meson-python
  - auditwheel
  - patchelf
  - wheel
  # The oldest glibc on which the wheel is to run.
  - sysroot_linux-64=2.28
