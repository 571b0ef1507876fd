kernel_sources += files(
  'memory.cpp',
  'pages.cpp',
  'run.cpp',
)
