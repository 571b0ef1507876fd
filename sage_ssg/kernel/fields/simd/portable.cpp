// The inner loops for any processor, in the compiler's own vector types.
static constexpr unsigned vector_bytes = 16;

#include "fields/simd/variant.hpp"

namespace ssg {
namespace {

using Unsigned = u32 __attribute__((vector_size(vector_bytes)));

inline Ints multiply_pairs(Ints a, Ints b) {
  const auto low = [](Ints x) { return Ints(Unsigned(x) << 16) >> 16; };
  return low(a) * low(b) + (a >> 16) * (b >> 16);
}

inline Longs multiply_signed(Longs a, Longs b) {
  return Longs{i64{i32(a[0])} * i32(b[0]), i64{i32(a[1])} * i32(b[1])};
}

inline Words multiply_unsigned(Words a, Words b) { return (a & 0xFFFFFFFF) * (b & 0xFFFFFFFF); }

inline Longs load_widened(const i32* from) { return Longs{from[0], from[1]}; }

inline WordPair multiply_carryless(u64 a, u64 b) {
  u128 product = 0;
  for (; b; b &= b - 1) product ^= u128{a} << __builtin_ctzll(b);
  return WordPair{u64(product), u64(product >> 64)};
}

}  // namespace

constinit const Loops portable_loops = variant("portable");

}  // namespace ssg
