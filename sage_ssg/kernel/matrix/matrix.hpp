// The shape of a Macaulay matrix. It borrows its coefficients, and knows no monomials.
#pragma once

#include "monomials/monoid.hpp"

namespace ssg {

// A multiple of a polynomial. Column 0 is the greatest monomial.
struct Line {
  const u32* columns;  // of the tail
  u32 length;          // of the tail
  u32 lead;
  u32 source;   // whose coefficients it borrows
  u32 pattern;  // lines with the same pattern end in the same columns
  u32 key = none;

  // Reducers of one pattern are applied in batches. The first `head` terms are applied at once; the
  // rest wait in a slot until the last reducer of the batch, whose whole tail they match.
  u32 head = 0, slot : 31 = 0, closes : 1 = 1;
};

// Reducers, in the order in which they apply.
struct Schedule {
  Vec<Line> lines;
  u32 patterns = 0, slots = 0;

  // Sets the batches.
  void plan();
  // The same for lines in any order.
  void sort_and_plan();
};

struct Matrix {
  u32 columns = 0;
  Schedule reducers;  // by ascending lead
  Vec<Line> rows;     // to be reduced

  // Signatures, as words that compare in their order. Rows that have keys ascend by them, and take
  // only the reducers that have a lower key or none.
  WordList keys{0};

  Arena<u32> patterns;
  u64 work = 0;                   // its elimination_work, as it was built
  bool sparse = false;            // a guess: the rows have little in common
  bool has_spare_column = false;  // the last one is no monomial, and takes zeros alone

  // Those without a reducer.
  size_t free_columns() const { return columns - has_spare_column - reducers.lines.size(); }
  bool precedes(u32 key, u32 other) const {
    return std::lexicographical_compare(keys[key], keys[key + 1], keys[other], keys[other + 1]);
  }
};

// An estimate, in the unit of Workspace::spend.
u64 elimination_work(const Matrix& matrix);

// The coefficients of each source.
using Sources = Vec<const u8*>;

}  // namespace ssg
