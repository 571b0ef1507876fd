kernel_sources += files(
  'f4.cpp',
  'handover.cpp',
  'labelled.cpp',
  'pairs.cpp',
  'queue.cpp',
  'reducers.cpp',
  'shortcuts.cpp',
  'signature.cpp',
  'system.cpp',
)
