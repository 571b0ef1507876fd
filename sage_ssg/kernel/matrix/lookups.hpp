// The columns of the multiples in a matrix. They are kept for the next matrix of a run, which
// mostly has the same reducers below its top degree.
#pragma once

#include <span>

#include "matrix/polynomial.hpp"
#include "monomials/table.hpp"

namespace ssg {

// Each monomial has an id, which lasts. A pattern is a support times a monomial, as an array. While
// a matrix is built, the patterns that it uses hold ids. From then on they hold its columns.
class Lookups {
 public:
  // The id of a monomial that had no column in the last matrix of its pattern.
  static constexpr u32 forgotten = 0;

  explicit Lookups(Ring ring);

  size_t ids() const { return monomials_.size(); }
  Monomial monomial(u32 id) const { return monomials_[id]; }
  u32 id_of(Monomial m) { return monomials_.insert(m); }
  // The id that stands for this one in a matrix: in a Boolean ring, that of its squarefree part.
  u32 representative(u32 id) { return is_boolean_ ? (find_radicals(), radicals_[id]) : id; }

  // What is known of the pattern of f's multiple with this lead.
  struct Hint {
    u32 pattern = none, shared = none;
  };
  // Threads may call it together, for as many multiples as were announced.
  Hint hint(const Polynomial& f, u32 lead);
  void announce(size_t multiples);

  // A pattern of this matrix. They are numbered from zero, as they come.
  struct Use {
    u32 number;
    u32* columns;
    u32 size;
  };
  // Asks for the pattern from f's start on.
  Use use(const Polynomial& f, u32 lead, Hint hint);
  size_t uses() const { return uses_.size(); }
  // Brings the ids of all that has been asked for. Returns how many terms had to be looked up.
  size_t look_up();
  // Looks up the j-th term of a pattern again.
  u32 recall(u32 number, size_t j);

  // Ends the matrix. column_of[id] is a column, or none; then the term goes to the column after the
  // last. ids[column] is the inverse.
  void renumber(const Vec<u32>& column_of, Vec<u32> ids);
  // After renumber: whether the next matrix promises to gain from this one's patterns.
  bool is_worth_keeping() const { return is_worth_keeping_; }
  Arena<u32> take_arrays() && { return std::move(arrays_); }

 private:
  // Its terms are known from `done` on.
  struct Pattern {
    std::shared_ptr<const Support> support;
    u32* columns;
    u32 size, done;
    u32 matrix, number;  // of its last use
  };
  struct Used {
    u32 pattern, wanted;
    u32 stale_from, stale_matrix;  // from there on, it holds columns of that matrix
  };
  struct Piece {
    u32 pattern, begin, end;
  };
  // The last multiple that had a monomial for its lead.
  struct Multiple {
    u32 pattern = none, lead_index = 0;
  };

  u32 new_pattern(const Polynomial& f, u32 lead);
  void translate_back(const Used& used);
  template <bool Shared>
  void look_up(const Piece& piece);
  void look_up_in_parallel(unsigned threads, size_t terms);
  void find_radicals();
  void drop_squares(size_t terms);

  const Monoid& monoid_;
  const bool is_boolean_;
  MonomialTable monomials_;
  Vec<u32> radicals_;         // by id, in a Boolean ring
  Vec<Multiple> multiples_;   // by id
  MonomialTable shared_;      // a multiplier and a support of several polynomials
  Vec<u32> shared_patterns_;  // by number in shared_, or none
  Vec<Pattern> patterns_;
  WordList multipliers_;  // by pattern
  Arena<u32> arrays_;
  Vec<Vec<u32>> ids_;  // by matrix and column

  Vec<Used> uses_;
  Vec<u32> extended_;                               // uses of which more is wanted
  size_t translated_ = 0, untranslated_terms_ = 0;  // uses that hold ids, and terms that do not
  Vec<Piece> pieces_;
  // In terms: all that is kept, what this matrix found here, and the most that one matrix had.
  size_t kept_ = 0, found_ = 0, most_ = 0;
  bool is_worth_keeping_ = false;
};

}  // namespace ssg
