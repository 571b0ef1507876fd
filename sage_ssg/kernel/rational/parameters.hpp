// Coefficients that are polynomials in parameters, and their values at a point.
#pragma once

#include <map>

#include "rational/residues.hpp"
#include "tasks/solver.hpp"

namespace ssg {

// Monomials in the parameters, one after another, each with an exponent for every parameter.
using Exponents = Vec<u32>;

// The coefficients of one polynomial, exactly.
//
// Without parameters, `numbers` is its tail. Otherwise `numbers` has a block for each monomial in
// the parameters, and a block has an entry for the lead and then one for each term of the tail. The
// polynomial is thus known up to a factor. Over a number field the lead's coefficient is -1.
struct ExactRow {
  Fractions numbers;
  Exponents monomials;
};

// By id. Polynomials with the same coefficients may share a row.
using ExactRows = std::map<u32, std::shared_ptr<const ExactRow>>;

// The tail at a point, from the image of the row's numbers. There is none if the lead vanishes.
std::optional<Buffer> tail_at(const Field& field, size_t parameters, const ExactRow& row,
                              const u8* image, const u8* point);

// The input of a job over a domain.
class Family {
 public:
  // The given job's system has the parameters as further variables after those of its order. The
  // terms that differ only in those are neighbours. `numbers` are integers, or words of elements.
  Family(const Domain& domain, const Job& given, Fractions numbers);

  const Domain& domain() const { return domain_; }
  // The job without the parameters, and the numbers as they were given.
  const Job& job() const { return job_; }
  const Fractions& numbers() const { return numbers_; }
  u32 greatest_exponent() const;

  // The coefficients of job() at a point, from the image of numbers(). There are none if one is
  // zero.
  std::optional<Buffer> at(const Field& field, const u8* image, const u8* point) const;
  // The polynomial that has these terms of job(), the lead first. It must be easy to scale, as it
  // is unless its lead is an irrational number.
  bool is_easy_to_scale(const Vec<u32>& terms) const;
  ExactRow row_of(const Vec<u32>& terms) const;
  // Over a number field: a polynomial whose tail is these terms, as they are.
  ExactRow as_tail(const Vec<u32>& terms) const;

 private:
  Domain domain_;
  Job job_;
  Fractions numbers_;
  Exponents monomials_;    // each once
  Vec<u32> monomial_of_;   // by number
  Vec<size_t> starts_{0};  // of the numbers of each term of job(), and their end
};

}  // namespace ssg
