kernel_sources += files(
  'basis.cpp',
  'cofactors.cpp',
  'exhaustion.cpp',
  'job.cpp',
  'known.cpp',
  'koszul.cpp',
  'recording.cpp',
  'minimal.cpp',
  'solver.cpp',
  'univariate.cpp',
)
