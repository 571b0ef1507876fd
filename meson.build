project(
  'sage_ssg',
  'cpp',
  meson_version: '>=1.3',
  default_options: ['cpp_std=c++20', 'buildtype=release', 'warning_level=2'],
)

if get_option('invariants')
  add_project_arguments('-DSSG_CHECK_INVARIANTS', language: 'cpp')
endif
subdir('sage_ssg/kernel')

if get_option('kernel_only')
  subdir('tests/kernel')
  subdir('benchmarks/kernel')
else
  python = import('python').find_installation(pure: false)
  subdir('sage_ssg/binding')
  # The sources of the compiled module lie beside the Python files, and are not installed.
  binding_sources = run_command(
    python,
    '-c',
    '''import os, sys
for name in os.listdir(sys.argv[1]):
    if not name.endswith((".py", ".pyi")): print("binding/" + name)''',
    meson.current_source_dir() / 'sage_ssg/binding',
    check: true,
  ).stdout().split()
  install_subdir(
    'sage_ssg',
    install_dir: python.get_install_dir(),
    install_tag: 'python-runtime',
    exclude_directories: ['kernel', '__pycache__', 'binding/__pycache__', 'binding/python'],
    exclude_files: binding_sources,
  )
endif
