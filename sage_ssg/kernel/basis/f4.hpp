// Plain F4 rounds on the same matrices: no signatures, and every row is fully reduced.
#pragma once

#include "basis/pairs.hpp"
#include "basis/rounds.hpp"
#include "matrix/division.hpp"

namespace ssg {

class PlainRun {
 public:
  explicit PlainRun(Ring ring) : ring_(ring), pairs_(ring.monoid, elements_) {}

  // Comes before any element: a Gröbner basis, whose own pairs need no treatment.
  void add_known(const Polynomials& basis);
  // A generator's terms need not be in order.
  void add_generator(Polynomial f) { add_generator(f, sugar_of(f)); }
  // In an order that is not graded, one whose lead is a multiple of another's waits for that one.
  void add_generators(const Polynomials& generators);
  // Pairs of these with a sugar below `settled` are known to reduce to zero.
  void add_elements(const Polynomials& elements, const Vec<u64>& sugars, u64 settled = 0);

  bool finished() const { return pairs_.empty(); }
  u64 next_degree() const { return pairs_.next_degree(); }

  static constexpr size_t any = std::numeric_limits<size_t>::max();
  struct Limits {
    size_t rank = any;  // at most so many elements can arise
    size_t cap = any;   // of far more pairs, only about so many are taken, the least
    u64 ahead = 0;  // if the last round added next to nothing, degrees up to this may come along
  };
  // Reduces pairs of the least degree, and returns the new elements.
  Polynomials round(const Limits& limits);
  // The same for all of those pairs.
  Polynomials round(size_t rank = any) { return round(Limits{.rank = rank}); }
  // Substitutes the linear elements into the tails of the others, as far as these have at most this
  // degree. Otherwise each multiple of such an element would bring the variable back into a matrix.
  void substitute_up_to(u64 degree);

  // How many elements there have been, and how many of them are minimal.
  size_t elements() const { return elements_.size() - generators_; }
  size_t minimal() const { return pairs_.minimal().size(); }
  Polynomials minimal_elements() const;
  // With cofactors: the syzygies that were reduced, which leaves out Koszul's.
  const Polynomials& syzygies() const { return syzygies_; }
  // The matrix of the next round, which is taken to add nothing.
  BuiltMatrix skip_round(bool skips_zeros);

 private:
  u64 sugar_of(const Polynomial& f) const;
  void add_generator(Polynomial f, u64 sugar);
  void find_stale_elements(const Polynomials& added);
  void reduce_tails_of(const Vec<u32>& elements);
  Outcome reduce_in_a_matrix(const PairSet::Selection& selection, size_t rank);
  std::optional<Outcome> try_division(const PairSet::Selection& selection, size_t rank);
  Outcome divide(const PairSet::Selection& selection, size_t rank);
  BuiltMatrix build_matrix_with_shortcuts(const PairSet::Selection& selection);
  BuiltMatrix build_matrix(MatrixBuilder builder, const PairSet::Selection& selection,
                           const MatrixBuilder::Choose& choose);

  Ring ring_;
  Polynomials elements_, syzygies_;
  size_t generators_ = 0;
  bool idle_ = false;
  std::optional<DivisorIndex> divisors_;  // the minimal elements, until they change
  std::optional<Division> division_;      // whose row is zero
  size_t rounds_ = 0, next_division_ = 0, failed_divisions_ = 0;
  Map<u64, Vec<u32>> stale_;  // by degree: elements that wait for a substitution
  PairSet pairs_;
  Leftovers leftovers_;
};

}  // namespace ssg
