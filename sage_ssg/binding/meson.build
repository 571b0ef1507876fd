nanobind = run_command(
  python,
  '-c',
  'import nanobind; print(nanobind.__path__[0])',
  check: true,
).stdout().strip()
nanobind_args = [
  '-isystem' + nanobind / 'include',
  '-isystem' + nanobind / 'ext/robin_map/include',
  '-isystem' + nanobind / 'src',
  '-fno-strict-aliasing',
  '-DNB_DOMAIN=sage_ssg',  # other packages that use nanobind keep their own handling of errors
]

python.extension_module(
  '_kernel',
  'boolean_terms.cpp',
  'nested_terms.cpp',
  'patience.cpp',
  'python/forests.cpp',
  'python/layout.cpp',
  'python/module.cpp',
  'python/nanobind.cpp',
  'python/problems.cpp',
  'python/replays.cpp',
  'python/results.cpp',
  'python/scopes.cpp',
  'singular_layout.cpp',
  'singular_pages.cpp',
  'singular_terms.cpp',
  'term_reader.cpp',
  dependencies: kernel,
  cpp_args: nanobind_args,
  install: true,
  subdir: 'sage_ssg/binding',
)
