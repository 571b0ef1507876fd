kernel_sources += files(
  'builder.cpp',
  'combinations.cpp',
  'division.cpp',
  'elimination.cpp',
  'matrix.cpp',
  'pivots.cpp',
  'reduction.cpp',
  'sparsity.cpp',
  'trace.cpp',
)
