// Symbolic preprocessing: from the rows of a round to its whole matrix.
#pragma once

#include "matrix/lookups.hpp"
#include "matrix/matrix.hpp"

namespace ssg {

// A matrix, with what its numbers stand for.
struct BuiltMatrix {
  Matrix matrix;
  WordList monomials;  // by column, but for a spare one
  const Polynomials& sources;
  size_t reducers;
};

// What one matrix of a run leaves for the next. The matrix borrows from it until then.
using Leftovers = std::unique_ptr<Lookups>;

class MatrixBuilder {
 public:
  // The source whose multiple is to reduce a monomial, or none. Threads call it together.
  using Choose = std::function<u32(Monomial)>;

  // Unless a trace is recorded, the matrix is valid for the sources' present coefficients alone: a
  // monomial that has only zeros gets neither a column nor a reducer. It may then use and renew the
  // leftovers of a run.
  MatrixBuilder(Ring ring, const Polynomials& sources, Leftovers* leftovers = nullptr)
      : MatrixBuilder(ring, sources, leftovers, !ring.workspace.trace) {}
  MatrixBuilder(Ring ring, const Polynomials& sources, Leftovers* leftovers, bool skips_zeros);

  // Each takes the multiple of a source that has the given leading monomial.
  void add_row(u32 source, Monomial lead) { matrix_.rows.push_back(multiple(source, lead)); }
  void add_reducer(u32 source, Monomial lead);

  // Finds a reducer for every column that can have one and has none yet.
  BuiltMatrix finish(const Choose& choose) &&;

 private:
  // How far a pattern has been searched for new columns.
  struct Searched {
    u32 from;
    u32 gaps;  // in gaps_, or none
  };

  Line multiple(u32 source, Monomial lead);
  Line multiple(u32 source, u32 id, u32 place, Lookups::Hint hint);
  u32 reach(u32 id);
  void follow(const Line& line);
  bool try_term(const Line& line, u32 start, u32 j);
  void find_reducers(size_t first, size_t count, const Choose& choose);
  WordList sort_columns();

  Ring ring_;
  const Polynomials& sources_;
  const bool skips_zeros_;
  Leftovers* const leftovers_;  // or null
  Leftovers lookups_;
  Matrix matrix_;

  // A monomial is reached once a term has it. Until they are sorted, columns go by their place in
  // the order of arrival.
  Vec<u32> reached_;        // ids
  Vec<u32> place_of_;       // by id, or none
  Vec<u32> reducer_at_;     // by place
  Vec<Searched> searched_;  // by pattern
  Vec<Vec<u32>> gaps_;      // the terms of a shared pattern that have only had zeros so far
};

}  // namespace ssg
