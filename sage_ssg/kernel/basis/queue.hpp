// Galkin's set B: the multiples that wait to be reduced, by ascending signature.
#pragma once

#include "basis/labelled.hpp"
#include "monomials/multipliers.hpp"

namespace ssg {

class CandidateQueue {
 public:
  // Starts with the generators. Without `all_syzygies`, it may omit pairs that are known to give
  // zero.
  CandidateQueue(const Monoid& monoid, const SignatureKeys& keys, const LabelledBasis& basis,
                 bool all_syzygies);

  bool empty() const { return heap_.empty(); }
  size_t size() const { return heap_.size(); }
  const Word* least_key() const { return queued_[heap_.front()]; }
  // Removes all candidates of the least signature, and returns the lowest element among theirs.
  u32 pop();

  // Step 4(c) for the elements added since the last call: of each two, queues the lower one,
  // multiplied up to the least common multiple of the leading monomials. Of an element's
  // multipliers only the minimal ones are queued; what those give will cover the others.
  void add_pairs();

 private:
  struct Partners;

  void meet(u32 element, const Partners& partners);
  void push(u32 element, Monomial multiplier);

  const Monoid& monoid_;
  const SignatureKeys& keys_;
  const LabelledBasis& basis_;
  bool all_syzygies_;
  Vec<Multipliers> multipliers_;  // by element
  WordList queued_;
  Vec<u32> elements_, heap_;
};

}  // namespace ssg
