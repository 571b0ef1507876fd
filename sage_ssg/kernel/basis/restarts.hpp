// Starting the rounds again from better generators, once degrees have fallen.
#pragma once

#include <optional>

#include "basis/f4.hpp"
#include "basis/growth.hpp"

namespace ssg {

// Generators of the same ideal for a new signature run, after the round of this degree. They are
// the old ones as far as they have been reduced. If an element fell to a linear one, all that fell
// to the generators' degrees join them. Gives nothing unless that happened, or a generator fell.
std::optional<Polynomials> lowered_generators(const Monoid& monoid, const LabelledBasis& basis,
                                              const GrowthWatch& watch, u64 degree);

// Starts plain rounds again from the low elements and the generators. The elements lie in the
// ideal, but only with the generators are they sure to generate it.
//
// It cannot go on for ever: in the least degree where two starts differ, the later has more leads.
class PlainRestarts {
 public:
  PlainRestarts(Ring ring, const Polynomials& generators, const Polynomials& known)
      : ring_(ring), generators_(generators), known_(known) {}

  // Null unless the falls have just ended and a new run pays.
  std::unique_ptr<PlainRun> after_round(const PlainRun& run, u64 degree, const Polynomials& added);

 private:
  u64 degree_of(const Polynomial& f) const { return ring_.monoid.degree(f.lead()); }

  Ring ring_;
  const Polynomials &generators_, &known_;
  Polynomials kept_;  // what the present run was given beside the generators
  u64 fallen_ = 0;    // the greatest degree to which an element has lately fallen
  u64 work_at_start_ = 0, repeated_ = 0;
};

}  // namespace ssg
