// Polynomials as the kernel keeps them, and the ring in which a run works.
#pragma once

#include <limits>
#include <memory>
#include <optional>
#include <ranges>

#include "base/invariants.hpp"
#include "fields/field.hpp"
#include "monomials/monoid.hpp"

namespace ssg {

// The monomials of polynomials that arose together and look alike. Multiples of them by one
// monomial share their columns in a matrix, and are applied as one dense product.
struct Support {
  explicit Support(size_t words) : leads(words), tail(words) {}
  WordList leads;  // one for each polynomial
  WordList tail;   // descending
};

struct Coefficients {
  Buffer row;
  u32 id;  // by which a trace knows them
};

// The leading coefficient is -1 and is not stored, so the tail is what the leading monomial may be
// replaced by, and reducing only ever adds. The tail runs from `start` to the end of the support.
// It may hold zeros.
struct Polynomial {
  std::shared_ptr<const Support> support;
  std::shared_ptr<const Coefficients> coefficients;
  u32 lead_index, start;

  Monomial lead() const { return support->leads[lead_index]; }
  size_t length() const { return support->tail.size() - start; }
  Monomial monomial(size_t j) const { return support->tail[start + j]; }
  const u8* row() const { return coefficients->row.data(); }
};

using Polynomials = Vec<Polynomial>;

inline bool terms_descend(const Monoid& monoid, const Polynomial& f) {
  for (size_t j = 0; j < f.length(); ++j)
    if (!monoid.less(f.monomial(j), j ? f.monomial(j - 1) : f.lead())) return false;
  return true;
}

// How many monomials of the support's tail stay below the corner, in f's multiple with this lead.
inline size_t end_of_tail(const Monoid& monoid, const Polynomial& f, Monomial lead) {
  const WordList& tail = f.support->tail;
  if (!monoid.order().corner) return tail.size();
  const u64 raised = monoid.degree(lead) - monoid.degree(f.lead());
  return *std::ranges::partition_point(std::views::iota(size_t{0}, tail.size() + 1), [&](size_t j) {
    return j < tail.size() && monoid.degree(tail[j]) + raised < monoid.order().corner;
  });
}

class Trace;

struct Tally {
  u64 elements_added = 0, zero_reductions = 0;
};

// What the runs on one input share.
class Workspace {
 public:
  Workspace(const Field& field, Trace* trace, u32 first_id = 0)
      : field(field), trace(trace), lengths_(first_id) {}

  // Gives a row of so many elements the next id.
  std::shared_ptr<const Coefficients> adopt(Buffer row, size_t length) {
    lengths_.push_back(length);
    auto made = make_counted<Coefficients>(Coefficients{std::move(row), ids() - 1});
    if (trace) recorded.push_back(made);
    return made;
  }
  u32 ids() const { return u32(lengths_.size()); }
  size_t length_of(u32 id) const { return lengths_[id]; }

  // Work is an estimate of nanoseconds that depends on neither the clock nor the threads.
  void spend(u64 amount) {
    if ((work += amount) > work_limit) throw OverBudget{};
    tell(amount);
  }
  // The observer also hears of the work of attempts that are undone.
  void tell(u64 amount) {
    if ((untold_ += amount) >= 50'000) observer().spend(std::exchange(untold_, 0));
  }
  // Ends the whole job, whatever its attempts have left.
  void give_up() {
    given_up = true;
    throw OverBudget{};
  }

  const Field& field;
  Trace* const trace;                                 // null if nothing is recorded
  Vec<std::shared_ptr<const Coefficients>> recorded;  // every row, if there is a trace
  u64 work = 0, work_limit = std::numeric_limits<u64>::max();
  bool given_up = false;
  Tally tally;
  u64 multiply_adds = 0;       // in lanes that held a row
  u64 far_degree = 0;          // the greatest of a generator with FarMonomials
  bool sparse = false;         // as the last matrix turned out
  double share_of_pivots = 1;  // among the rows of the last matrix
  // For the next matrix. If there is one, rows may be taken for zeros after random tests. The
  // result is then wrong with a probability below 2^-60: see docs/matrices.md.
  std::optional<u64> random_seed;

 private:
  Vec<size_t> lengths_;
  u64 untold_ = 0;
};

struct Ring {
  const Monoid& monoid;
  Workspace& workspace;
  // Over GF(2) alone: matrices take x * x for x, so each of their columns is squarefree. A line may
  // then have a column twice, and the lead of a row need not be its first. See docs/boolean.md.
  bool is_boolean = false;

  const Field& field() const { return workspace.field; }
};

}  // namespace ssg
