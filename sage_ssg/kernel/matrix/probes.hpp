// Tells which rows will become zero without reducing them. docs/matrices.md has the argument.
#pragma once

#include <span>

#include "matrix/echelon.hpp"
#include "matrix/random_words.hpp"

namespace ssg {

// A probe gives each column a value, so that the reducers and the pivots add up to zero. It may
// take any values in the open columns, which are the leads of neither. A row lies in their span if
// it adds up to zero for the probe of each open column, and almost certainly if it does so for a
// few random probes.
class Probes {
 public:
  // Without a seed, no probe is random.
  Probes(const Field& field, const Matrix& matrix, const Sources& sources, const Groups& groups,
         const Echelon& echelon, std::optional<u64> seed);

  // Whether they might pay for so many rows of this cost, if all were zero.
  bool may_pay(size_t rows, double row_cost) const;
  // Whether to try them on so many rows, given what became of the group just before. It must be
  // asked after every group.
  bool would_pay(size_t rows, const Yield& last, double row_cost);
  // What that is expected to cost, in the unit of Groups::cost.
  double cost(size_t rows) const { return double(needed(open_at_least())) * cost_of_one(rows); }

  // Marks rows that lie in the span. It may miss some. Rows with keys ascend by them, and only the
  // reducers that the first may take count.
  Vec<bool> find_zeros(std::span<const Line> rows, double row_cost);

 private:
  size_t open_at_least() const;
  size_t needed(size_t open) const { return random_ ? std::min(open, enough_) : open; }
  double cost_of_one(size_t rows) const;
  Vec<u8> usable_leads(const Line& first_row) const;
  Buffer random_values(u64 seed) const;
  void complete(u8* probe, const Vec<u8>& is_lead) const;
  template <class IsWanted, class Take>
  void add_up(const Schedule& lines, const u8* probe, IsWanted&& is_wanted, Take&& take) const;

  const Field& field_;
  const Matrix& matrix_;
  const Sources& sources_;
  const Groups& groups_;
  const Echelon& echelon_;
  std::optional<RandomWords> random_;
  size_t enough_ = 0;  // random probes that a row must pass
  unsigned tries_ = 0;
  double product_cost_, row_length_ = 0;
  double credit_ = 0;  // what tries that find nothing may still cost
};

}  // namespace ssg
