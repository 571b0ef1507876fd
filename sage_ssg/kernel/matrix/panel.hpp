// What is left of rows after a reduction, and how much those rows had in common.
#pragma once

#include "base/memory.hpp"

namespace ssg {

// A cell of elements for each column that is not zero throughout. A zero follows a lone row.
struct Panel {
  unsigned lanes = 0, rows = 0;
  Vec<u32> columns;  // ascending
  Buffer cells;
};

// The terms that a group of rows needed: row by row, and if each column is paid for only once.
struct Overlap {
  // What taking out one column's sums costs, in terms.
  static constexpr u64 column = 8;
  u64 apart = 0, together = 0;
};

}  // namespace ssg
