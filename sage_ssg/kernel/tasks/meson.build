kernel_sources += files(
  'solver.cpp',
)
