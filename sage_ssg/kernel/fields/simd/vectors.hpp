// Vector types of `vector_bytes` bytes, which the including file defines.
//
// Each instruction set's file includes this header, defines the operations that are declared here,
// and includes the loops. All of it is private to that file, and none of it may call an inline
// function of the standard library: the linker could hand that copy to a processor that lacks the
// instructions.
#pragma once

#include "fields/simd/loops.hpp"

namespace ssg {
namespace {

using Shorts = i16 __attribute__((vector_size(vector_bytes)));
using Ints = i32 __attribute__((vector_size(vector_bytes)));
using Longs = i64 __attribute__((vector_size(vector_bytes)));
using Words = u64 __attribute__((vector_size(vector_bytes)));
using WordPair = u64 __attribute__((vector_size(16)));

// In each 32 bits: the sum of the products of the two signed halves.
inline Ints multiply_pairs(Ints a, Ints b);
// In each 64 bits: the product of the lower halves.
inline Longs multiply_signed(Longs a, Longs b);
inline Words multiply_unsigned(Words a, Words b);
// Vector of the integers at `from`, each widened.
inline Longs load_widened(const i32* from);
inline WordPair multiply_carryless(u64 a, u64 b);

template <class T>
T load(const void* from) {
  T value;
  __builtin_memcpy(&value, from, sizeof value);
  return value;
}

template <class T>
void store(void* to, T value) {
  __builtin_memcpy(to, &value, sizeof value);
}

// Keeps the compiler from loading the vector again for each of its uses.
template <class Vector>
Vector in_register(Vector value) {
#ifdef __AVX2__
  asm("" : "+v"(value));
#endif
  return value;
}

inline size_t smaller(size_t a, size_t b) { return a < b ? a : b; }

}  // namespace
}  // namespace ssg
