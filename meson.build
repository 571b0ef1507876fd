project(
  'sage_ssg',
  'cpp',
  meson_version: '>=1.3',
  default_options: ['cpp_std=c++20', 'buildtype=release', 'warning_level=2'],
)

subdir('sage_ssg/kernel')

if get_option('kernel_only')
  subdir('tests/kernel')
  subdir('benchmarks/kernel')
else
  add_languages('c', 'cython', native: false)
  python = import('python').find_installation(pure: false)
  subdir('sage_ssg/binding')
  install_subdir(
    'sage_ssg',
    install_dir: python.get_install_dir(),
    install_tag: 'python-runtime',
    exclude_directories: ['kernel', '__pycache__'],
    exclude_files: ['binding/meson.build'],
  )
endif
