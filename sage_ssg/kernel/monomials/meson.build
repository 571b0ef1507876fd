kernel_sources += files(
  'hilbert.cpp',
  'monoid.cpp',
  'order.cpp',
  'sorting.cpp',
)
