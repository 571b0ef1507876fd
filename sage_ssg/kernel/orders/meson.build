kernel_sources += files(
  'chains.cpp',
  'dense.cpp',
  'driven.cpp',
  'fglm.cpp',
  'general.cpp',
  'quotient.cpp',
)
