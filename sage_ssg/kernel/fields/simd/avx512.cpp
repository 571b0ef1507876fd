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

// Products of words by IFMA, which adds the low or the high 52 bits of a product of 52 by 52 bits.
// It is written in assembly so that the compiler puts these instructions nowhere else.
//
// L is congruent to S modulo 2^52, and H is a low estimate: 0 <= S - H * 2^44 < 2^52. Once in a
// batch the excess of S over 2^96, at most 65 times that, is folded back. So no word is ever full.
//
// A half a of a coefficient and its factor F add a * F to L, and a * (F / 2^12) / 2^32 to H. Each
// division rounds down, and leaves H short by less than one. So 64 halves leave it short by less
// than 128, the fold by less than 66, and the sum stays within its bound of 256.
struct FusedProducts {
  static constexpr size_t parts = 2, forms = 2, vectors = 2, columns = 4;
  static constexpr u64 low_mask = low_bits(52);

  static void add_low(Words& sum, Words a, Words b) {
    asm("vpmadd52luq %2, %1, %0" : "+v"(sum) : "v"(a), "v"(b));
  }
  static void add_high(Words& sum, Words a, Words b) {
    asm("vpmadd52huq %2, %1, %0" : "+v"(sum) : "v"(a), "v"(b));
  }

  static Words part(Words factor, size_t i) { return factor >> 12 * i; }
  static Words form(Words half, size_t i) { return half << 20 * i; }
  static void add(Words& sum, size_t i, Words half, Words factor) {
    i ? add_high(sum, half, factor) : add_low(sum, half, factor);
  }

  static void begin(Words (&sums)[parts], const u8* cell, u64 fold) {
    const auto [low, high] = settled(cell);
    const Words excess = high >> 52;
    add_low(sums[0] = low, excess, Words{} + fold);
    add_low(sums[1] = high & low_bits(52), excess, Words{} + (fold >> 44));
  }
  static void end(const Words (&sums)[parts], u8* cell, Words&) {
    store_sums(cell, sums[0], sums[1]);
  }
  // Bits 44 to 51 of L tell by how much H is short.
  static WordSums settled(const u8* cell) {
    const auto [low, high] = load_sums(cell);
    return {low, high + (((low >> 44) - high) & 0xFF)};
  }
};

}  // namespace

constinit const Loops avx512_loops = variant("avx512");
constinit const Loops avx512ifma_loops = variant<FusedProducts>("avx512ifma");

}  // namespace ssg
