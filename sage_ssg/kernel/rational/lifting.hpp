// A job over the rationals: learned at one prime, replayed at many, and reconstructed.
#pragma once

#include <string>

#include "rational/proof.hpp"
#include "rational/reconstruction.hpp"
#include "rational/witness.hpp"

namespace ssg {

class Lifting {
 public:
  enum class Replay {
    done,
    unlucky,  // some prime of the batch divides a pivot
    misfit,   // the prime that was learned from is unlucky, or the whole batch
  };

  // The input's coefficients are integers.
  Lifting(const Gmp& gmp, const Loops& loops, const Job& job, const Fractions& input)
      : gmp_(gmp), loops_(loops), job_(job), input_(input) {}

  // False if the prime divides a coefficient of the input; this object is then of no use.
  bool learn(u64 prime);
  const Solution& solution() const { return solution_; }
  const Workspace& workspace() const { return *workspace_; }

  // Replays the batches, on all threads, and keeps the images of the lucky ones. False on a misfit.
  bool replay(const Vec<Batch>& batches);
  // The same in two halves, with the images as bytes, for work in other processes.
  Replay replay_to_bytes(const Batch& batch, std::string& bytes) const;
  void add_bytes(const Batch& batch, const std::string& bytes);
  size_t batches() const { return batches_.size(); }

  // The route by which a proof had better start again, or else the job's own.
  Route better_way();

  // Lifts as many more rows as the primes allow, and tells whether all are lifted.
  bool reconstruct();
  const ExactRows& rows() const { return exact_; }
  const Fractions& row_of(const Polynomial& f) const { return exact_.at(f.coefficients->id); }

  Witness::Agreement check(const Witness& witness) const {
    return witness.check(solution_, exact_);
  }

  // The job must be provable. The second form judges a candidate from elsewhere, with integer
  // coefficients, in place of the lifted result.
  bool prove();
  bool prove(const System& candidate, const Fractions& coefficients);

 private:
  struct Wanted {
    u32 id;
    size_t length;
    Images images;
  };

  Replay replay_one(const Batch& batch, Vec<Buffer>& images) const;
  PrimeSource lucky_primes() const {
    return batches_.empty() ? PrimeSource() : PrimeSource(batches_[0][0] + 1);
  }
  void add(const Batch& batch, Vec<Buffer> images);
  // Whether the primes suffice for the rounds up to the first fall, and seem to for the result.
  bool swells_after_falls() const;
  bool finishes(Route route, u64 allowance) const;

  const Gmp& gmp_;
  const Loops& loops_;
  const Job& job_;
  const Fractions& input_;

  u64 prime_ = 0;
  size_t batches_at_last_try_ = 2;
  bool swelling_ = false;  // after falls, at that try
  std::unique_ptr<Field> field_;
  std::unique_ptr<Workspace> workspace_;
  Trace trace_;
  Solution solution_;

  Vec<Wanted> wanted_;
  size_t lifted_ = 0;  // of wanted_, in order
  Vec<Batch> batches_;
  Vec<std::unique_ptr<ResidueRing>> rings_;
  ExactRows exact_;
};

}  // namespace ssg
