kernel_headers = include_directories('.')

# Only these files are built for an instruction set; fields/simd/choice.cpp picks one at run time.
simd_flags = {}
if host_machine.cpu_family() == 'x86_64'
  simd_flags = {
    'avx2': ['-mavx2', '-mpclmul'],
    'avx512': [
      '-mavx512f',
      '-mavx512bw',
      '-mavx512dq',
      '-mavx512vl',
      '-mpclmul',
      '-mprefer-vector-width=512',
    ],
  }
endif
simd_libraries = []
foreach name, flags : simd_flags
  simd_libraries += static_library(
    name,
    'fields/simd' / name + '.cpp',
    cpp_args: flags,
    gnu_symbol_visibility: 'hidden',
  )
endforeach

kernel_sources = []
foreach folder : ['base', 'boolean', 'monomials', 'fields', 'matrix', 'basis', 'orders', 'tasks', 'rational', 'integers']
  subdir(folder)
endforeach

system_libraries = [dependency('threads'), dependency('dl')]
kernel_library = static_library(
  'kernel',
  kernel_sources,
  dependencies: system_libraries,
  gnu_symbol_visibility: 'hidden',
  link_with: simd_libraries,
)

kernel = declare_dependency(
  include_directories: kernel_headers,
  link_with: kernel_library,
  dependencies: system_libraries,
)
