// The one elimination routine, for every field.
#pragma once

#include <limits>
#include <optional>

#include "fields/field.hpp"
#include "matrix/matrix.hpp"

namespace ssg {

// Reduced rows, dense over common columns. Each stands for -lead + its entries.
struct Block {
  Vec<u32> columns;  // in no order
  Vec<u32> origins;  // of each row, in Matrix::rows
  Vec<u32> leads;    // of each row
  size_t stride = 0;
  Buffer data;  // a zero follows each row's entries

  size_t size() const { return origins.size(); }
  u8* row(size_t i) { return data.data() + i * stride; }
  const u8* row(size_t i) const { return data.data() + i * stride; }
};

enum class Goal {
  tails,            // every row keeps its lead, and its tail is reduced
  echelon,          // each row is also reduced by the rows before it
  reduced_echelon,  // and by those after it
};

struct Eliminated {
  Vec<Block> blocks;  // without the rows that became zero
  u64 multiply_adds = 0;
  size_t rows_reduced = 0;  // the later ones were left out
  bool sparse = false;      // the last rows had little in common
};

// Rows beyond the first `rank` that are not zero may be left out. With a seed, random combinations
// may stand for rows if the goal is the reduced echelon form; docs/matrices.md bounds the error.
// The origins then only number the results.
Eliminated eliminate(const Field& field, const Matrix& matrix, const Sources& sources, Goal goal,
                     size_t rank = std::numeric_limits<size_t>::max(),
                     std::optional<u64> seed = {});

// The echelon form of rows with keys. A reducer that some row met and could not take may lose its
// column to that row. If `joins` accepts it, it is therefore put among the matrix's rows.
Eliminated eliminate_by_keys(const Field& field, Matrix& matrix, const Sources& sources,
                             const std::function<bool(const Line&)>& joins);

}  // namespace ssg
