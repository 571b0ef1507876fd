// How many new leading monomials a degree has at most. docs/rounds.md has the argument.
#pragma once

#include "basis/labelled.hpp"
#include "matrix/reduction.hpp"

namespace ssg {

// It compares the staircase of a signature basis with the Hilbert series of a regular sequence of
// the generators' degrees. A degree in which they come to agree has no further element, and none
// falls.
class RegularCount {
 public:
  RegularCount(Ring ring, const LabelledBasis& basis, ModuleOrder order);

  // Tells the task of a round its count, if all lower degrees agree and the count is worth its
  // work. The basis must be complete below the round's degree.
  void expect(KeyedTask& task, const BuiltMatrix& built, u64 degree);
  // Takes note of what the round gave.
  void learn(const Outcome& outcome);

 private:
  Vec<u64> series_up_to(u64 degree) const;
  size_t count_standard(u64 degree);
  void climb(const WordList& standard);

  Ring ring_;
  const LabelledBasis& basis_;
  bool may_agree_;
  u64 agreed_ = 0;  // the first degree that is not known to agree
  // By degree: the standard monomials of the agreed degrees, each times its last or a later
  // variable.
  Map<u64, WordList> border_;
  u64 work_ = 0;
  // Of the last round.
  bool has_zeros_ = false;
  double early_zeros_ = 0;  // see KeyedTask
};

}  // namespace ssg
