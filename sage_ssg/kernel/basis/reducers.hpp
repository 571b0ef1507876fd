// Division by a set of polynomials, without signatures.
#pragma once

#include "matrix/polynomial.hpp"
#include "monomials/divisors.hpp"

namespace ssg {

// A divisor comes before its multiples. So in a local order the leads descend.
Vec<u32> by_ascending_lead(const Monoid& monoid, const Polynomials& polynomials);

// Finds the preferred one of the chosen polynomials whose leading monomial divides a monomial.
DivisorIndex index_reducers(const Monoid& monoid, const Polynomials& polynomials, Vec<u32> chosen);

// A multiple of a polynomial, by its leading monomial.
struct Multiples {
  Vec<u32> sources;
  WordList leads;
};

// The multiples, each with its tail in normal form modulo the first `divisors` polynomials.
Polynomials reduce_tails(Ring ring, const Polynomials& polynomials, size_t divisors,
                         const Multiples& multiples);

// The same for whole polynomials.
Polynomials reduce_tails(Ring ring, Polynomials divisors, const Polynomials& targets);

// The polynomials whose leading monomials are minimal, ascending.
Polynomials minimalise(const Monoid& monoid, const Polynomials& basis);

// The reduced basis, by descending leading monomial, from any Gröbner basis.
Polynomials interreduce(Ring ring, const Polynomials& basis);

}  // namespace ssg
