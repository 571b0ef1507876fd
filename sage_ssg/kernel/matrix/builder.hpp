// Symbolic preprocessing: from the rows of a round to its whole matrix.
#pragma once

#include "matrix/matrix.hpp"
#include "matrix/polynomial.hpp"
#include "monomials/table.hpp"

namespace ssg {

// A matrix, with what its numbers stand for.
struct BuiltMatrix {
  Matrix matrix;
  WordList monomials;
  const Polynomials& sources;
  size_t reducers;
};

class MatrixBuilder {
 public:
  // The source whose multiple is to reduce a monomial, or none. Threads call it together.
  using Choose = std::function<u32(Monomial)>;

  MatrixBuilder(Ring ring, const Polynomials& sources)
      : ring_(ring),
        sources_(sources),
        columns_(ring.monoid.words()),
        shared_(ring.monoid.words() + 1),
        multipliers_(ring.monoid.words()) {}

  // Each takes the multiple of a source that has the given leading monomial.
  void add_row(u32 source, Monomial lead);
  void add_reducer(u32 source, Monomial lead);

  // Finds a reducer for every column that can have one and has none yet.
  BuiltMatrix finish(const Choose& choose) &&;

 private:
  // The columns of a support times a monomial, known from `done` on and wanted from `wanted` on.
  struct Pattern {
    const Support* support;
    u32* columns;
    u32 size, wanted, done;
  };
  struct Piece {
    u32 pattern, begin, end;
  };

  // A source, where its tail starts, and the number in shared_ of its multiple, if it has one.
  struct Choice {
    u32 source = none, start = 0, shared = none;
  };

  // Threads may call it together. There must be room in shared_.
  Choice choice_of(u32 source, Monomial lead);
  Line multiple(Choice choice, u32 lead);
  void find_reducers(size_t first, size_t count, const Choose& choose);
  void extend_patterns();
  template <bool Shared>
  void look_up(const Piece& piece);
  WordList sort_columns();

  Ring ring_;
  const Polynomials& sources_;
  Matrix matrix_;
  MonomialTable columns_;
  MonomialTable shared_;      // a multiplier and a support of several polynomials
  Vec<u32> shared_patterns_;  // by number in shared_, or none
  WordList multipliers_;      // by pattern
  Vec<Pattern> pattern_data_;
  Vec<u32> extended_;    // patterns of which more is wanted
  Vec<u32> reducer_at_;  // by column
  Vec<Piece> pieces_;
};

}  // namespace ssg
