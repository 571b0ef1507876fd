kernel_sources += files(
  'builder.cpp',
  'combinations.cpp',
  'division.cpp',
  'elimination.cpp',
  'keyed.cpp',
  'lookups.cpp',
  'matrix.cpp',
  'pivots.cpp',
  'probes.cpp',
  'reduction.cpp',
  'sparsity.cpp',
  'trace.cpp',
)
