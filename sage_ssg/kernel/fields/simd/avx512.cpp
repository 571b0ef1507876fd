// The inner loops for AVX-512. The masks are full: GCC 12 warns about the unmasked forms.
#include <immintrin.h>

static constexpr unsigned vector_bytes = 64;

#include "fields/simd/variant.hpp"

namespace ssg {
namespace {

inline Ints multiply_pairs(Ints a, Ints b) {
  return Ints(_mm512_madd_epi16(__m512i(a), __m512i(b)));
}

inline Longs multiply_signed(Longs a, Longs b) {
  return Longs(_mm512_maskz_mul_epi32(0xFF, __m512i(a), __m512i(b)));
}

inline Words multiply_unsigned(Words a, Words b) {
  return Words(_mm512_maskz_mul_epu32(0xFF, __m512i(a), __m512i(b)));
}

inline Longs load_widened(const i32* from) {
  return Longs(_mm512_maskz_cvtepi32_epi64(0xFF, load<__m256i>(from)));
}

inline WordPair multiply_carryless(u64 a, u64 b) {
  return WordPair(_mm_clmulepi64_si128(__m128i(WordPair{a, 0}), __m128i(WordPair{b, 0}), 0));
}

}  // namespace

constinit const Loops avx512_loops = variant("avx512");

}  // namespace ssg
