kernel_sources += files(
  'crew.cpp',
  'memory.cpp',
  'memory_probe.cpp',
  'pages.cpp',
  'run.cpp',
)
