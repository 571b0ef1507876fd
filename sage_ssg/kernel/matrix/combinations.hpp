// Random combinations that stand for the rows of a matrix. docs/matrices.md bounds the error.
#pragma once

#include "matrix/echelon.hpp"
#include "matrix/random_words.hpp"

namespace ssg {

// A window is a range of rows. Its combinations are added to the echelon form until so many in
// succession have become zero that its rows almost certainly would.
class Combinations {
 public:
  // The field must have random digits.
  Combinations(const Field& field, const Matrix& matrix, const Sources& sources, Groups& groups,
               Echelon& echelon, u64 seed);

  // Whether combinations promise to be cheaper for the rows from `begin` on, given what became of
  // the group just before. It must be asked after every group.
  bool would_pay(size_t begin, const Yield& last);
  // The same before any row, if this share of the rows is expected to give pivots.
  bool would_pay_at_once(double share);
  // What they would then cost, in the unit of Groups::cost.
  double expected_cost() const { return expected_cost_; }

  // Adds combinations of the rows from `begin` on, for which they would pay. Returns false if
  // it gives up because they cost far more than the rows would.
  bool add(size_t begin);

 private:
  double free_columns() const { return double(matrix_.free_columns()); }
  double pass_cost(size_t lanes, double pivots) const;
  size_t lanes_for(double pivots) const;
  bool would_cost_less(size_t begin, double share, double budget);
  size_t window_end(size_t begin, double cost) const;
  Schedule schedule_of(size_t begin, size_t end) const;
  void load(Lanes& lanes, size_t count, const Schedule& window, u64 seed) const;

  const Field& field_;
  const Matrix& matrix_;
  const Sources& sources_;
  Groups& groups_;
  Echelon& echelon_;
  RandomWords random_;
  size_t enough_;           // combinations that must become zero in succession
  Vec<double> load_costs_;  // of combining all rows before each row, and all rows
  Vec<std::pair<size_t, size_t>> history_{{0, 0}};  // rows and pivots after each group
  double budget_ = 0;  // what the remaining rows are expected to cost as they are
  double expected_cost_ = 0;
  size_t width_ = 0;  // of the next group, unless the last gave pivots and more are to come
};

}  // namespace ssg
