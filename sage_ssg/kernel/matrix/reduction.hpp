// Reduces a built matrix to polynomials, and keeps the workspace's accounts and trace.
#pragma once

#include "matrix/builder.hpp"
#include "matrix/elimination.hpp"

namespace ssg {

struct Outcome {
  Polynomials polynomials;  // by ascending origin
  Vec<u32> origins;         // of each, in the matrix's rows; see eliminate for random combinations
  Vec<u32> zeros;           // the rows that became zero
};

class Reduction {
 public:
  Reduction(Ring ring, BuiltMatrix& built) : ring_(ring), built_(built) {}

  // `rank`, if it is known, spares the rows that could only become zero.
  Outcome run(Goal goal, size_t rank = std::numeric_limits<size_t>::max());
  // See eliminate_by_keys. `is_reducer` tells the rows that joined; those that kept their lead are
  // not returned.
  Outcome run_by_keys(KeyedTask task, const std::function<bool(const Line&)>& is_reducer);

 private:
  void draw_seed();
  Sources prepare();
  Outcome collect(Eliminated eliminated, Goal goal, const std::function<bool(u32, u32)>& keep);

  Ring ring_;
  BuiltMatrix& built_;
  size_t rank_ = std::numeric_limits<size_t>::max();
  std::optional<u64> seed_;
};

}  // namespace ssg
