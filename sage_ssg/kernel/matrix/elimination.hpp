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

// With a seed, rows may be taken for zeros on the strength of random tests. docs/matrices.md bounds
// the error.
struct Chance {
  std::optional<u64> seed;
  // If not, random combinations may stand for rows in a reduced echelon form. The origins then only
  // number the results.
  bool keeps_origins = false;
  double share_of_pivots = 1;  // a guess, among the rows
};

// Rows beyond the first `rank` that are not zero may be left out.
Eliminated eliminate(const Field& field, const Matrix& matrix, const Sources& sources, Goal goal,
                     size_t rank = std::numeric_limits<size_t>::max(), Chance chance = {});

struct KeyedTask {
  // A reducer that some row met and could not take may lose its column to that row. If this accepts
  // it, it is therefore put among the matrix's rows.
  std::function<bool(const Line&)> joins;
  // If so many pivots lie in the first `counted_columns` and in none that has a reducer, every row
  // is known to lie in the span of the pivots and the reducers.
  std::optional<size_t> new_leads = {};
  u32 counted_columns = 0;
  // The share of the rows that are expected to become zero before the last pivot is found.
  double early_zeros = 0;
  std::optional<u64> seed = {};  // as in Chance
};

// The echelon form of rows with keys, of which there is at least one.
Eliminated eliminate_by_keys(const Field& field, Matrix& matrix, const Sources& sources,
                             const KeyedTask& task);

}  // namespace ssg
