// From what is left in the lanes to rows in echelon form.
#pragma once

#include "matrix/elimination.hpp"
#include "matrix/lanes.hpp"

namespace ssg {

// Rows in echelon form, ready to reduce others. The first columns are their leads, in order.
struct Pivots {
  Block block;
  Schedule schedule;

  void reduce(Lanes& lanes) const;
};

// The first lanes of a slab as rows, without origins or leads.
Block rows_of(const Field& field, const Slab& slab, size_t rows);

// Gaussian elimination among the first lanes of a slab, in their order.
Pivots triangulate(const Field& field, const Slab& slab, size_t first_row, size_t rows);

}  // namespace ssg
