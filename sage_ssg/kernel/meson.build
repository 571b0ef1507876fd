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

system_libraries = [dependency('threads'), dependency('dl')]
kernel_library = static_library(
  'kernel',
  'base/memory.cpp',
  'base/pages.cpp',
  'base/run.cpp',
  'basis/f4.cpp',
  'basis/handover.cpp',
  'basis/labelled.cpp',
  'basis/pairs.cpp',
  'basis/queue.cpp',
  'basis/reducers.cpp',
  'basis/shortcuts.cpp',
  'basis/signature.cpp',
  'basis/system.cpp',
  'fields/binary.cpp',
  'fields/extension.cpp',
  'fields/fields.cpp',
  'fields/simd/choice.cpp',
  'fields/simd/portable.cpp',
  'fields/storage.cpp',
  'fields/word.cpp',
  'matrix/builder.cpp',
  'matrix/elimination.cpp',
  'matrix/matrix.cpp',
  'matrix/pivots.cpp',
  'matrix/reduction.cpp',
  'matrix/shape.cpp',
  'matrix/trace.cpp',
  'monomials/hilbert.cpp',
  'monomials/monoid.cpp',
  'monomials/order.cpp',
  'monomials/sorting.cpp',
  'orders/driven.cpp',
  'orders/fglm.cpp',
  'orders/general.cpp',
  'orders/quotient.cpp',
  'orders/shape_position.cpp',
  'rational/claims.cpp',
  'rational/exact.cpp',
  'rational/fractions.cpp',
  'rational/integer.cpp',
  'rational/lifting.cpp',
  'rational/primes.cpp',
  'rational/proof.cpp',
  'rational/reconstruction.cpp',
  'rational/witness.cpp',
  'solver.cpp',
  dependencies: system_libraries,
  gnu_symbol_visibility: 'hidden',
  link_with: simd_libraries,
)

kernel = declare_dependency(
  include_directories: kernel_headers,
  link_with: kernel_library,
  dependencies: system_libraries,
)
