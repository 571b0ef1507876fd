// From the blocks that elimination leaves to rows that share supports.
#pragma once

#include "matrix/elimination.hpp"

namespace ssg {

struct Sparsity {
  struct Row {
    u32 origin, lead;
    u32 support, start;
  };
  Vec<Vec<u32>> supports;  // ascending columns
  Vec<Row> rows;           // by ascending origin

  size_t length(const Row& row) const { return supports[row.support].size() - row.start; }
};

// Groups the rows that `keep(origin, lead)` accepts, so that few zeros need be stored.
Sparsity find_sparsity(const Field& field, const Vec<Block>& blocks, size_t columns,
                       const std::function<bool(u32, u32)>& keep);

// The coefficients of the sparsity's rows. If the sparsity was found in another field, the rows may
// not fit it: then `fits` is given, and is set to false. Rows may be found `by_lead` alone.
Vec<Buffer> fill_sparsity(const Field& field, Vec<Block> blocks, size_t columns,
                          const Sparsity& sparsity, bool* fits = nullptr, bool by_lead = false);

}  // namespace ssg
