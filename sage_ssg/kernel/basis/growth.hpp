// Watches a signature basis grow, and tells when plain rounds should take over.
#pragma once

#include "basis/signature.hpp"

namespace ssg {

// An element is minimal if no other's leading monomial divides its own.
class GrowthWatch {
 public:
  // Comes before the run's first round.
  GrowthWatch(const Monoid& monoid, const SignatureRun& run);

  // Takes note of the elements of the last round, and returns them.
  std::span<const Polynomial> update();
  // After a round that added elements.
  bool signatures_stopped_paying() const;

  bool fell() const { return run_.basis().any_fell(); }
  // Whether a minimal element that fell is linear.
  bool fell_to_linear() const { return fell_to_linear_; }
  // Finds an element whose leading monomial divides a monomial, if any element's does.
  const DivisorIndex& leads() const { return leads_; }

 private:
  struct Round {
    size_t added = 0, length = 0;  // the new elements, and the mean length of their tails
    size_t minimal = 0;            // in the whole basis, after the round
    bool fell = false;             // in this round or before
  };

  // Whether the minimal elements grew by at least one for so many that the last round added.
  bool gained_one_in(size_t added) const {
    return added * now_.minimal >= added * before_.minimal + now_.added;
  }
  bool redundant_elements_pile_up() const;
  bool first_fall_comes_late() const;
  bool falls_yield_little() const;
  bool elements_are_many_and_short() const;
  bool reducers_form_long_chains() const;

  const Monoid& monoid_;
  const SignatureRun& run_;
  DivisorIndex leads_;
  Vec<u32> minimal_;
  size_t elements_ = 0, terms_ = 0;
  Round now_, before_;
  const bool homogeneous_;
  bool fell_to_linear_ = false;
};

}  // namespace ssg
