// Picks the arithmetic for a finite field.
#pragma once

#include "fields/field.hpp"
#include "fields/simd/loops.hpp"

namespace ssg {

// `p` is the characteristic, lowest word first. `modulus` is empty for a prime field; otherwise it
// has the lower coefficients of the monic modulus, each of as many words as p.
//
// Outside the kernel an element is its coefficients, each in as many words as p; but in GF(2^k) up
// to k = 128 it is their bits.
std::unique_ptr<Field> make_field(const std::vector<u64>& p, const std::vector<u64>& modulus,
                                  const Loops& loops);

}  // namespace ssg
