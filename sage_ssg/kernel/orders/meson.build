kernel_sources += files(
  'driven.cpp',
  'fglm.cpp',
  'general.cpp',
  'quotient.cpp',
  'shape_position.cpp',
)
