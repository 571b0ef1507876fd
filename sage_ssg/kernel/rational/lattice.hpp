// Rational reconstruction of several residues at once, by lattice reduction.
//
// One fraction of h bits above and below needs a modulus of 2 h bits. But k fractions with one
// denominator need only h + h / k, since each of them tells a part of it.
#pragma once

#include <optional>

#include "rational/integer.hpp"

namespace ssg {

inline constexpr size_t lattice_residues = 4;

// A guess at a denominator whose products with so many residues are small modulo the modulus.
std::optional<Integer> common_denominator(const Gmp& gmp, const std::vector<Integer>& residues,
                                          const Mpz& modulus);

// About the nanoseconds that it takes with a modulus of so many bits.
inline double lattice_work(size_t bits) { return double(bits) * (200 + double(bits) / 50); }

}  // namespace ssg
