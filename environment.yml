# All that disr needs, without root. scripts/run and scripts/test use it by themselves.
name: disr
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
  - libxml2
  - libxml2-devel
  - libiconv
  - zlib
  - cmocka
  - gnuplot
  - python
  - pip
  - meson-python
  - numpy
  - pandas
  - pytest
  - matplotlib-base
  - networkx
  - scipy
  - tqdm
  - distributed
