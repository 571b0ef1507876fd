kernel_sources += files(
  'memory.cpp',
  'memory_probe.cpp',
  'pages.cpp',
  'run.cpp',
)
