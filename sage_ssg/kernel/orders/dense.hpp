// Products of dense matrices whose rows lie apart.
#pragma once

#include "fields/field.hpp"

namespace ssg {

// A row of zeros with room for n elements, and then for a whole number of cells.
inline Buffer padded_row(const Field& field, size_t n) {
  return field.row((n + field.max_lanes - 1) / field.max_lanes * field.max_lanes);
}

// A small matrix by which rows are combined, stored by columns.
class Factors {
 public:
  // The entries of the rows at the given places.
  Factors(const Field& field, const Vec<u8*>& rows, const Vec<u32>& places);

  // Adds entry (i, j) times sources[j] to targets[i], for all i and j. Both are padded rows of n
  // elements, and no target is a source.
  void add_products(const Vec<u8*>& targets, const Vec<u8*>& sources, size_t n) const;

 private:
  void add_in_lanes(const Vec<u8*>& targets, const Vec<u8*>& sources, size_t first_element,
                    size_t last_element) const;
  const u8* column(size_t j) const { return entries_.data() + j * stride_; }

  const Field& field_;
  Vec<u32> rows_, columns_;  // those that are not zero; only they are stored
  size_t stride_ = 0;
  Buffer entries_;
};

}  // namespace ssg
