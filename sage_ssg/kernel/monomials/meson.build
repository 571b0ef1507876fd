kernel_sources += files(
  'hilbert.cpp',
  'independent.cpp',
  'monoid.cpp',
  'order.cpp',
  'sorting.cpp',
)
