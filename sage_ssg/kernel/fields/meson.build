kernel_sources += files(
  'binary.cpp',
  'composite.cpp',
  'extension.cpp',
  'fields.cpp',
  'long_words.cpp',
  'simd/choice.cpp',
  'simd/portable.cpp',
  'storage.cpp',
  'word.cpp',
)
