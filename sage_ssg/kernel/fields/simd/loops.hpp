// The inner loops that depend on the instruction set, and the choice among them.
#pragma once

#include "base/types.hpp"

namespace ssg {

// So many primes share an element of a residue ring.
inline constexpr unsigned primes_per_element = 8;

// Odd primes below 2^31. Residues lie in [-p/2, p/2]. A sum of 2w bits is folded as
// high * (2^w mod p) + low, after which it has room for `period` steps of products: always for
// eight products, but for two if p is between 2^15 and 2^16.
struct Moduli {
  i32 p[primes_per_element];  // a prime field uses the first alone
  i32 fold[primes_per_element];
  i32 multiple[primes_per_element];  // the greatest one of p that fits
  double inverse[primes_per_element];
  unsigned period;
};

// Each has the meaning of the method of Field with its name. drain returns taken + 2 * left.
struct ModularLoops {
  void (*multiply_add)(const Moduli&, u8* cells, unsigned lanes, const u32* columns, size_t n,
                       const u8* const* rows, unsigned k, const u8* factors);
  unsigned (*drain)(const Moduli&, u8* cell, unsigned lanes, unsigned first, u8* out);
  bool (*clear_lead)(const Moduli&, u8* sums, size_t lead, const u32* columns, size_t n,
                     const u8* row, u64* touched);
  void (*add_multiple)(const Moduli&, u8* to, const u8* from, const u8* factor, size_t n);
  void (*add_combination)(const Moduli&, u8* to, const u8* rows, size_t stride, const u8* factors,
                          size_t k, size_t n);
  void (*scale)(const Moduli&, u8* row, const u8* factor, size_t n);
  void (*dot)(const Moduli&, u8* out, const u8* a, const u8* b, size_t n);
};

// A modulus p of 32 to 64 bits, scaled to P = p * 2^shift, which has 64. Elements lie in [0, p).
//
// A sum is a number S below 2^108 that is congruent to 2^shift times its element modulo P. It is
// kept in two words, L and H. It starts as L = S & low_mask and H = S / 2^44, and each kind of
// products says how it goes on.
struct WordModulus {
  u64 scaled;  // P
  unsigned shift;
  u64 fold;        // 2^96 modulo P
  double inverse;  // 1 / P
};

// As ModularLoops. The lanes are 8, 16 or 32.
struct WordLoops {
  void (*multiply_add)(const WordModulus&, u8* cells, unsigned lanes, const u32* columns, size_t n,
                       const u8* const* rows, unsigned k, const u8* factors);
  unsigned (*drain)(const WordModulus&, u8* cell, unsigned lanes, unsigned first, u8* out);
  void (*add_multiple)(const WordModulus&, u8* to, const u8* from, const u8* factor, size_t n);
  void (*scale)(const WordModulus&, u8* row, const u8* factor, size_t n);
  u64 low_mask;
};

struct Loops {
  const char* name;
  ModularLoops bits8, bits16, bits32, residues;

  // For each prime of an element: sums[q] += the sum of digit d times weights[d][q] over d below n,
  // where the digits have three bytes each. One more byte is read.
  void (*weigh_digits)(u64* sums, const u8* digits, const i32* weights, size_t n);

  WordLoops words;

  // GF(2). cells[columns[j]] ^= the sum of tables[t][choices[t][j]] over t below `count`,
  // where cells and the 256 entries of a table have 64 bytes.
  void (*xor_chosen)(u8* cells, const u32* columns, size_t n, const u8 (*choices)[56],
                     const u8* tables, unsigned count);
  void (*xor_row)(u8* to, const u8* from, size_t bytes);

  // Polynomials over GF(2) of `words` words, one or two: multiply_add without any reduction.
  void (*carryless_multiply_add)(u64* cells, unsigned words, unsigned lanes, const u32* columns,
                                 size_t n, const u8* const* rows, unsigned k, const u64* factors);

  // Cells have a multiple of 64 bytes, which are bits modulo 2 or residues modulo p below 128. For
  // each of n pairs of cells, adds the second to the first.
  void (*add_cells)(u8* cells, const u32* pairs, size_t n, size_t bytes, u8 p);
  // Sets `any` to the bitwise or of a cell's planes, and returns whether it has a zero.
  bool (*has_zero_lane)(u8* any, const u8* cell, size_t planes, size_t bytes, bool in_bits);
};

extern const Loops portable_loops, avx2_loops, avx512_loops, avx512ifma_loops;

// The variants that this processor runs, the best first, then a null pointer.
const Loops* const* available_loops();

}  // namespace ssg
