kernel_sources += files(
  'basis.cpp',
  'cofactors.cpp',
  'known.cpp',
  'solver.cpp',
  'univariate.cpp',
)
