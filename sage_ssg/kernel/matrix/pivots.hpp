// From what is left in the lanes to rows in echelon form.
#pragma once

#include "matrix/elimination.hpp"
#include "matrix/lanes.hpp"

namespace ssg {

class LoneRow;

// Rows in echelon form, ready to reduce others. A block's first columns are its leads, in order.
struct Pivots {
  Vec<Block> blocks;
  Schedule schedule;
  Vec<Slice> tails;  // the sources of the schedule

  size_t size() const { return tails.size(); }
  // The rows must be reduced by the earlier ones.
  void add(Block block);
  void reduce(Lanes& lanes) const;
  void reduce(LoneRow& row) const;
};

// The rows of a panel, without origins or leads.
Block rows_of(const Field& field, Panel panel);

// Gaussian elimination among the rows of a panel, in their order. It leaves a block for Pivots.
Block triangulate(const Field& field, Panel panel, size_t first_row);

}  // namespace ssg
