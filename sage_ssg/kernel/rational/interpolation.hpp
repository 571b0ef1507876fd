// From the values of rows at points to rows of polynomials in the parameters.
//
// One parameter is treated at a time, the last first. Its values give a row of rational functions
// with one denominator. That row times the denominator is a longer row of numbers, which are again
// rational functions in the parameters before it. Every row has an entry that is -1, at first the
// lead; so the denominator is among the numerators, and its top coefficient is the next such entry.
#pragma once

#include "rational/parameters.hpp"

namespace ssg {

class Interpolation {
 public:
  using Rows = Vec<Buffer>;
  // The tails at a point, or nothing if the point is unlucky. Threads may call it together.
  using Evaluate = std::function<std::optional<Rows>(const u8* point)>;

  // More values of one parameter would make the matrices of interpolation outgrow the memory.
  static constexpr size_t most_nodes = 4096;

  // `lengths` are those of the tails.
  Interpolation(const Domain& domain, const Vec<size_t>& lengths);

  // The rows as ExactRow has them, or nothing if too many points were unlucky. The first call finds
  // the degrees, and throws OverBudget if they are too high. Later calls change nothing here.
  std::optional<Rows> run(const Residues& residues, const Evaluate& evaluate, u64 seed);

  // After the first call: how many points a call takes, and the monomials of a row's blocks.
  double points() const;
  Exponents monomials(size_t row) const;
  size_t length(size_t row) const { return length(0, row); }

 private:
  class Pass;
  // What one parameter makes of a row of B blocks.
  struct Degrees {
    size_t numerator_degree, denominator_degree;
    Vec<u32> kept;  // the blocks that are not zero, ascending, each as power * B + old block
  };

  size_t blocks(size_t level, size_t row) const {
    return level == levels_.size() ? 1 : levels_[level][row].kept.size();
  }
  size_t length(size_t level, size_t row) const { return blocks(level, row) * entries_[row]; }
  size_t nodes(size_t level) const;

  Domain domain_;
  Vec<size_t> entries_;       // of a block, by row
  Vec<Vec<Degrees>> levels_;  // by parameter and row; empty until the degrees are found
};

}  // namespace ssg
