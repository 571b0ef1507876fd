// SimpleSignatureGroebner, with all the signatures of one degree reduced in one matrix.
#pragma once

#include "basis/queue.hpp"
#include "basis/regular.hpp"
#include "basis/rounds.hpp"

namespace ssg {

class SignatureRun {
 public:
  // syzygy_keys needs `all_syzygies`.
  SignatureRun(Ring ring, Polynomials generators, ModuleOrder order, bool all_syzygies);

  // Before the first round: a Gröbner basis that the generators extend. For a graded order.
  void add_known(const Polynomials& basis) { basis_.add_known(basis); }

  bool finished() const { return queue_.empty(); }
  // Every signature of a lower degree is done with. For the Schreyer order.
  u64 next_degree() const;
  void round() { reduce_least_signatures(), queue_pairs(); }
  // The two halves of a round. In a graded order, the first leaves no signature of its degree
  // open. Until the second has run, the queue lacks the pairs of the new elements.
  void reduce_least_signatures();
  void queue_pairs() { queue_.add_pairs(); }  // the paper's step 4(c)
  size_t last_reducers() const { return last_reducers_; }

  const LabelledBasis& basis() const { return basis_; }
  const SignatureKeys& keys() const { return keys_; }
  // The keys of the signatures of syzygies: the minimal ones, in no order.
  const WordList& syzygy_keys() const { return syzygy_keys_; }
  // With cofactors: the syzygies that were reduced, which leaves out Koszul's.
  const Polynomials& syzygies() const { return syzygies_; }

 private:
  using Verdict = LabelledBasis::Verdict;
  // The multiples that are to be reduced, by ascending signature.
  struct Candidates {
    Vec<u32> elements;
    WordList keys;
    SignatureKeys::Level level;
  };

  Candidates take_least_signatures();
  Verdict judge(u32 element, const Word* key) const;
  bool survives(Verdict verdict, const Word* key);
  BuiltMatrix build_matrix(Candidates candidates);
  Outcome reduce_checking_signatures(BuiltMatrix& built, u64 degree);
  void add_syzygy(const Word* key);
  void add_to_basis(const Matrix& matrix, Outcome outcome);

  void signature_of(Word* signature, u32 element, Monomial lead) const;
  SignatureKeys::Level level_of(u32 element, Monomial lead) const;

  Ring ring_;
  const Monoid& monoid_;
  SignatureKeys keys_;
  LabelledBasis basis_;
  CandidateQueue queue_;
  RegularCount count_;
  Leftovers leftovers_;
  WordList syzygy_keys_;
  Polynomials syzygies_;
  size_t last_reducers_ = 0;
};

}  // namespace ssg
