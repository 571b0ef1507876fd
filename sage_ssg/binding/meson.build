python.extension_module(
  '_kernel',
  '_kernel.pyx',
  'boolean_terms.cpp',
  'nested_terms.cpp',
  'singular_layout.cpp',
  'singular_pages.cpp',
  'singular_terms.cpp',
  dependencies: kernel,
  cython_args: ['-I', meson.current_source_dir()],
  override_options: ['cython_language=cpp'],
  install: true,
  subdir: 'sage_ssg/binding',
)
