kernel_sources += files(
  'basis.cpp',
  'cofactors.cpp',
  'known.cpp',
  'koszul.cpp',
  'lesson.cpp',
  'minimal.cpp',
  'solver.cpp',
  'univariate.cpp',
)
