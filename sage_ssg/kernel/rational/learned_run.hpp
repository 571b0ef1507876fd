// One try of a lifting: a run that is learned at one modulus, replayed at many, and reconstructed.
// lifting.cpp calls these steps, in the order in which they are declared. From
// replay() on, a step that is interrupted loses only its own work, and may be called again.
#pragma once

#include "rational/interpolation.hpp"
#include "rational/lifted.hpp"
#include "rational/proof.hpp"
#include "rational/reconstruction.hpp"
#include "rational/zero_test.hpp"

namespace ssg {

// While one lives, this thread's observer should show nothing: a run that is merely repeated or
// tried has no news.
class Muted {
 public:
  Muted() { ++count_; }
  Muted(const Muted&) = delete;
  ~Muted() { --count_; }
  static bool now() { return count_ > 0; }

 private:
  static inline thread_local unsigned count_ = 0;
};

class LearnedRun {
 public:
  enum class Replay {
    done,
    unlucky,   // some prime of the batch divides a pivot
    misfit,    // the modulus that was learned from is unlucky, or the whole batch
    hopeless,  // the degrees in the parameters are too high
  };
  enum class Stage {
    searching,
    found,   // the result is reconstructed, and agrees with the image at the first modulus
    lifted,  // so is all that a proof needs
  };

  // The family must outlive it.
  LearnedRun(const Gmp& gmp, const Loops& loops, const Family& family)
      : gmp_(gmp), loops_(loops), domain_(family.domain()), family_(family) {}

  // Records a run at a modulus with one prime or none, and at a point that the seed fixes. Unless
  // this and take_reference() succeed, the object is of no use.
  bool learn(const Modulus& modulus, u64 seed);
  u64 work() const { return workspace_->work; }
  const Workspace& workspace() const { return *workspace_; }
  // About how many points an image takes. It finds the degree in each parameter, and may be
  // infinite.
  double count_points();
  // Takes the image at the first modulus. Over a finite field that is the result.
  Replay take_reference();

  // Replays the batches, on all threads, and keeps the images of the lucky ones. False on a misfit.
  bool replay(const std::vector<Modulus>& batches);
  // The same in two halves, with the images as bytes, for work in other processes.
  Replay replay_to_bytes(const Modulus& batch, std::string& bytes);
  void add_bytes(const Modulus& batch, const std::string& bytes);
  size_t batches() const { return batches_.size(); }
  // About the nanoseconds of one replay.
  u64 batch_work() const { return batch_work_; }
  // Whether lifted rows, as further generators, might spare its falls. A proof could not use them,
  // since it has to show that they lie in the ideal.
  bool may_start_from_rows() const;

  // Lifts as many more rows as the primes allow, but not beyond `goal`. It makes big integers.
  Stage reconstruct(Stage goal);
  // How many rows are lifted, and how many the goal needs.
  std::pair<size_t, size_t> progress(Stage goal) const { return {lifted_, rows_for(goal)}; }
  // The polynomials that are lifted so far.
  Lifted result() const;

  // The lifted rows, so that another process can take part in the proof without lifting them.
  std::string rows_to_bytes() const;
  void set_rows(const std::string& bytes);
  // Null if the result is wrong. The job must be provable. It makes big integers.
  std::unique_ptr<ZeroTest> proof();
  // The same for a candidate from elsewhere, over the rationals and with integer coefficients.
  std::unique_ptr<ZeroTest> proof(const System& candidate, const Fractions& coefficients);

 private:
  struct Wanted {
    Vec<u32> ids;  // of the polynomials that have this row
    std::shared_ptr<const Coefficients> recorded;
    size_t length;  // of the recorded tail; after take_reference(), of the images
    Buffer reference = {};
    Images images = {};
  };
  using Rows = Interpolation::Rows;

  const Job& job() const { return family_.job(); }
  const LoadStep& loading() const { return dynamic_cast<const LoadStep&>(*trace_.steps()[0]); }
  std::optional<Solution> solve_at(const Job& job, const u8* point, Workspace& workspace) const;
  void want(const Vec<u32>& ids);
  size_t rows_for(Stage goal) const { return goal == Stage::found ? results_ : wanted_.size(); }
  Interpolation::Evaluate replayer(const Residues& residues, const Buffer& numbers) const;
  Replay image(const Residues& residues, Rows& rows);
  void add(std::unique_ptr<Residues> batch, Rows images);
  void keep(Wanted& row, ExactRow exact);
  bool has_tails(size_t count, const u8* point, const Rows* tails) const;
  bool agrees_with_fresh_runs();
  std::unique_ptr<ZeroTest> proof_of(const Basis& candidate, Workspace& workspace);

  const Gmp& gmp_;
  const Loops& loops_;
  const Domain& domain_;
  const Family& family_;

  // Of the recorded run.
  Random random_;
  std::optional<Residues> first_;
  Buffer numbers_, point_;
  std::unique_ptr<Workspace> workspace_;
  Trace trace_;
  Solution solution_;
  Argument argument_{};
  u64 batch_work_ = 0;

  Vec<Wanted> wanted_;  // the result's rows, the smallest first, and then those of the proof
  size_t results_ = 0, lifted_ = 0;
  size_t lattice_at_ = 0;  // batches
  std::optional<Interpolation> interpolation_;
  Vec<std::unique_ptr<Residues>> batches_;
  ExactRows exact_;
};

}  // namespace ssg
