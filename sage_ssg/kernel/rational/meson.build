kernel_sources += files(
  'claims.cpp',
  'exact.cpp',
  'fractions.cpp',
  'integer.cpp',
  'lifting.cpp',
  'primes.cpp',
  'proof.cpp',
  'reconstruction.cpp',
  'witness.cpp',
)
