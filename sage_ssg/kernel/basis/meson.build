kernel_sources += files(
  'f4.cpp',
  'growth.cpp',
  'handover.cpp',
  'labelled.cpp',
  'pairs.cpp',
  'queue.cpp',
  'reducers.cpp',
  'regular.cpp',
  'restarts.cpp',
  'shortcuts.cpp',
  'signature.cpp',
  'system.cpp',
)
