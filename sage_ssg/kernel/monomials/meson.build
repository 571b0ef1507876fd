kernel_sources += files(
  'divisors.cpp',
  'hilbert.cpp',
  'independent.cpp',
  'monoid.cpp',
  'order.cpp',
  'sieve.cpp',
  'sorting.cpp',
)
