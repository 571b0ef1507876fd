// A record of a run's useful arithmetic, to be done again in other fields.
#pragma once

#include <memory>

#include "matrix/polynomial.hpp"
#include "matrix/sparsity.hpp"

namespace ssg {

// Coefficients by their id.
using Store = Vec<Buffer>;

class MatrixStep;

class Step {
 public:
  virtual ~Step() = default;
  // Called once, before any replay, if some output is `needed`; that and the rows that were
  // `recorded` in the field go by id. It may shrink `inputs`, and drop other outputs.
  virtual void condense(const Field&, const Sources& /*recorded*/, const Vec<bool>& /*needed*/) {}
  // The rows of the outputs. Sets `fits` to false if they are not shaped as they were when
  // recorded.
  virtual Vec<Buffer> replay(const Field& field, const Sources& inputs, bool& fits) const = 0;
  // About the nanoseconds of a replay modulo a batch of primes.
  virtual u64 work() const { return 0; }
  virtual const MatrixStep* as_plain_round() const { return nullptr; }

  Vec<u32> inputs, outputs;  // ids

  // What a proof asks about the leading monomial of an output.
  struct Lead {
    bool fell;  // its degree is below that of some row of its matrix
    u32 power;  // the variable of which it is a power, or none
  };
  Vec<Lead> leads;  // by output, for the steps that are matrices
};

class MatrixStep : public Step {
 public:
  MatrixStep(Matrix matrix, Goal goal, Vec<bool> useful, Sparsity sparsity)
      : matrix_(std::move(matrix)),
        goal_(goal),
        useful_(std::move(useful)),
        sparsity_(std::move(sparsity)) {}

  // Drops the rows and the reducers on which no needed output depends.
  void condense(const Field& field, const Sources& recorded, const Vec<bool>& needed) override;
  Vec<Buffer> replay(const Field& field, const Sources& inputs, bool& fits) const override;
  u64 work() const override { return 12 * elimination_work(matrix_); }
  const MatrixStep* as_plain_round() const override {
    return goal_ == Goal::reduced_echelon ? this : nullptr;
  }

  // The matrix with the outputs as further reducers; their sources follow the inputs'. It borrows
  // from this step.
  Matrix with_outputs_as_reducers() const;

 private:
  Vec<bool> find_dependencies(const Field& field, const Sources& recorded, const Vec<bool>& needed);
  void drop_outputs();

  Matrix matrix_;
  Goal goal_;
  Vec<bool> useful_;  // by row
  Sparsity sparsity_;
};

// A matrix with all its rows. A replay also checks that those which became zero do so again.
class WholeMatrixStep : public Step {
 public:
  using Pivot = std::pair<u32, u32>;  // a row that did not become zero, and its lead
  static Vec<Pivot> pivots_of(const Vec<Block>& blocks);

  // The rank and the seed are as eliminate takes them.
  WholeMatrixStep(Matrix matrix, Goal goal, size_t rank, std::optional<u64> seed, Vec<Pivot> pivots,
                  Sparsity sparsity)
      : matrix_(std::move(matrix)),
        goal_(goal),
        rank_(rank),
        seed_(seed),
        pivots_(std::move(pivots)),
        sparsity_(std::move(sparsity)) {}

  Vec<Buffer> replay(const Field& field, const Sources& inputs, bool& fits) const override;

 private:
  Matrix matrix_;
  Goal goal_;
  size_t rank_;
  std::optional<u64> seed_;
  Vec<Pivot> pivots_;
  Sparsity sparsity_;
};

class Trace {
 public:
  // A whole trace keeps all that the run relied on, so a replay that fits is as certain as a run.
  explicit Trace(bool is_whole = false) : is_whole(is_whole) {}
  const bool is_whole;

  void record(std::unique_ptr<Step> step) { steps_.push_back(std::move(step)); }
  size_t size() const { return steps_.size(); }
  void truncate(size_t size) { steps_.resize(size); }

  // Ends the recording, and keeps the steps on which the polynomials with these ids depend.
  void keep_for(const Vec<u32>& ids, const Workspace& workspace);
  // Ends the recording of a whole trace.
  void keep_all(const Workspace& workspace) { needed_.assign(workspace.ids(), true); }
  bool is_needed(u32 id) const { return needed_[id]; }
  // Says which of the kept steps' outputs a replay is to leave in its store.
  void set_results(const Vec<u32>& ids);
  const Vec<std::unique_ptr<Step>>& steps() const { return steps_; }

  // Takes a store with the inputs, and leaves the results in it. Returns false if some row does not
  // fit its recorded sparsity pattern: then the recording's field was unlucky, or this one is.
  bool replay(const Field& field, Store& store) const;

 private:
  Vec<std::unique_ptr<Step>> steps_;
  Vec<Vec<u32>> finished_with_;  // after each step
  Vec<bool> needed_;             // by id
};

// Whether a replay of this run will skip the rows that become zero.
inline bool is_condensed(const Workspace& workspace) {
  return workspace.trace && !workspace.trace->is_whole;
}

}  // namespace ssg
