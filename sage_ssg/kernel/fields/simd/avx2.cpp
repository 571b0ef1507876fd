// The inner loops for AVX2.
#include <immintrin.h>

static constexpr unsigned vector_bytes = 32;

#include "fields/simd/variant.hpp"

namespace ssg {
namespace {

inline Ints multiply_pairs(Ints a, Ints b) {
  return Ints(_mm256_madd_epi16(__m256i(a), __m256i(b)));
}

inline Longs multiply_signed(Longs a, Longs b) {
  return Longs(_mm256_mul_epi32(__m256i(a), __m256i(b)));
}

inline Words multiply_unsigned(Words a, Words b) {
  return Words(_mm256_mul_epu32(__m256i(a), __m256i(b)));
}

inline Longs load_widened(const i32* from) {
  return Longs(_mm256_cvtepi32_epi64(load<__m128i>(from)));
}

inline WordPair multiply_carryless(u64 a, u64 b) {
  return WordPair(_mm_clmulepi64_si128(__m128i(WordPair{a, 0}), __m128i(WordPair{b, 0}), 0));
}

}  // namespace

constinit const Loops avx2_loops = variant("avx2");

}  // namespace ssg
