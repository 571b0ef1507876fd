#include "basis/regular.hpp"

namespace ssg {
namespace {

// The staircase may take one part in so many of the run's work.
constexpr u64 parts_of_work = 16;
constexpr u64 work_of_a_monomial = 100;

}  // namespace

RegularCount::RegularCount(Ring ring, const LabelledBasis& basis, ModuleOrder order)
    : ring_(ring),
      basis_(basis),
      may_agree_(order == ModuleOrder::schreyer && ring.monoid.order().graded &&
                 !ring.monoid.order().is_module() && !ring.monoid.order().corner) {}

// Coefficients wrap around, like those of a Numerator.
Vec<u64> RegularCount::series_up_to(u64 degree) const {
  Vec<u64> series(degree + 1);
  series[0] = 1;
  for (const i64 weight : ring_.monoid.order().degrees) {
    for (u64 d = u64(weight); d <= degree; ++d) series[d] += series[d - u64(weight)];
    checkpoint();
  }
  for (u32 i = 0; i < basis_.generators(); ++i, checkpoint()) {
    const u64 own = ring_.monoid.degree(basis_.lead(i));
    for (u64 d = degree + 1; d-- > own;) series[d] -= series[d - own];
  }
  return series;
}

// Leaves only these in the border's degree.
size_t RegularCount::count_standard(u64 degree) {
  if (!border_.contains(degree)) return 0;
  WordList& monomials = border_.at(degree);
  size_t kept = 0;
  Poller poller;
  for (size_t i = 0; i < monomials.size(); ++i, poller.step(work_of_a_monomial))
    if (basis_.reducer(monomials[i]) == none && kept++ != i)
      ring_.monoid.copy(monomials[kept - 1], monomials[i]);
  monomials.resize(kept);
  return kept;
}

void RegularCount::climb(const WordList& standard) {
  const Monoid& monoid = ring_.monoid;
  WordList variables(monoid.words());
  for (size_t v = 0; v < monoid.variables(); ++v) monoid.set_variable(variables.emplace(), v);
  Scratch m(monoid.words());
  Poller poller;
  for (size_t i = 0; i < standard.size(); ++i) {
    u32 last = 0;
    monoid.for_each_power(standard[i], [&](u32 v, u64) { last = std::max(last, v); });
    for (size_t v = last; v < monoid.variables(); ++v, poller.step(work_of_a_monomial)) {
      monoid.multiply(m, standard[i], variables[v]);
      border_.try_emplace(monoid.degree(m), monoid.words()).first->second.push(m);
      work_ += work_of_a_monomial;
    }
  }
}

void RegularCount::expect(KeyedTask& task, const BuiltMatrix& built, u64 degree) {
  const Monoid& monoid = ring_.monoid;
  const Matrix& matrix = built.matrix;
  may_agree_ &= basis_.first_found() == basis_.generators() && !basis_.any_fell();
  if (!may_agree_ || !has_zeros_ || matrix.rows.size() <= ring_.field().min_lanes ||
      ring_.workspace.sparse)
    return;
  const u64 allowance = (ring_.workspace.work + matrix.work) / parts_of_work;
  if (degree > allowance / (monoid.variables() + basis_.generators())) return;

  const Vec<u64> series = series_up_to(degree);
  if (!agreed_) border_.try_emplace(0, monoid.words()).first->second.resize(1);
  for (; agreed_ < degree; ++agreed_) {
    const size_t count = count_standard(agreed_);
    if (!(may_agree_ = count == series[agreed_])) return border_.clear();
    // A monomial has some four multiples, unless the variables are many.
    if (work_ + work_of_a_monomial * count * (4 + monoid.variables() / 8) > allowance) return;
    if (const auto standard = border_.extract(agreed_)) climb(standard.mapped());
  }
  task.new_leads = count_standard(degree) - series[degree];
  task.early_zeros = early_zeros_;
  while (task.counted_columns < built.monomials.size() &&
         monoid.degree(built.monomials[task.counted_columns]) == degree)
    ++task.counted_columns;
}

void RegularCount::learn(const Outcome& outcome) {
  has_zeros_ = 64 * outcome.zeros.size() > outcome.origins.size();
  if (outcome.origins.empty()) return;
  const u32 last = outcome.origins.back();
  const auto early = std::ranges::lower_bound(outcome.zeros, last) - outcome.zeros.begin();
  early_zeros_ = double(early) / (last + 1);
}

}  // namespace ssg
