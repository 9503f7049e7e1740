executable('curve', 'curve.c', dependencies: disr_dep)
