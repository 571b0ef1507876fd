kernel_sources += files(
  'binary.cpp',
  'extension.cpp',
  'fields.cpp',
  'simd/choice.cpp',
  'simd/portable.cpp',
  'storage.cpp',
  'word.cpp',
)
