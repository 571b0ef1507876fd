#include "basis/shortcuts.hpp"

#include "matrix/attempt.hpp"
#include "matrix/reduction.hpp"

namespace ssg {
namespace {

// Only such a generator is searched for far monomials. A denser one has about as many terms as
// its reduction has steps.
bool is_sparse_and_high(size_t length, u64 degree) { return degree >= 8 && length < degree; }

// About the work of making the shortcuts: each squaring is a small matrix, and the normal forms are
// taken to cost as much as the basis so far.
u64 shortcuts_work(size_t monomials, u64 halvings, u64 work_so_far) {
  return (3 + monomials) * work_so_far + 8000 * halvings;
}

// Whether to square a normal form of so many terms, or to multiply it by so many variables in turn.
bool squaring_pays(size_t terms, u64 steps) { return terms <= 4 * steps + 16; }

// Divides each exponent by 2^times, rounding down.
void halve(const Monoid& monoid, Word* out, Monomial m, unsigned times) {
  std::fill_n(out, monoid.words(), 0);
  monoid.for_each_power(m, [&](u32 v, u64 e) { monoid.put(out, v, e >> times); });
  monoid.complete(out);
}

// Multiplies `from` by one of the variables that it lacks of its proper multiple `goal`.
void step_towards(const Monoid& monoid, Word* out, Monomial from, Monomial goal) {
  size_t v = 0;
  while (monoid.exponent(from, v) == monoid.exponent(goal, v)) ++v;
  monoid.set_variable(out, v);
  monoid.multiply(out, out, from);
}

}  // namespace

void FarMonomials::look_at(const Polynomial& generator, u64 degree) {
  if (!is_sparse_and_high(generator.length(), degree) || ring_.monoid.order().corner ||
      ring_.is_boolean)
    return;
  Scratch root(ring_.monoid.words());
  for (size_t j = 0; j <= generator.length(); ++j) {
    const Monomial m = j ? generator.monomial(j - 1) : generator.lead();
    halve(ring_.monoid, root, m, 1);
    if (leads_.find(root) == none) continue;
    if (!found_) found_.emplace(ring_.monoid.words());
    found_->insert(m);
    ring_.workspace.far_degree = std::max(ring_.workspace.far_degree, degree);
    halvings_ += u64(std::bit_width(degree));
  }
}

bool FarMonomials::try_without_shortcuts(const std::function<void()>& action) const {
  if (!found_) return action(), true;
  Workspace& workspace = ring_.workspace;
  return attempt(workspace, shortcuts_work(found_->size(), halvings_, workspace.work), action);
}

void FarMonomials::add_shortcuts(Polynomials& sources) {
  first_shortcut_ = u32(sources.size());
  for (size_t i = 0; i < found_->size(); ++i) append_shortcut(sources, (*found_)[i]);
}

void FarMonomials::append_shortcut(Polynomials& sources, Monomial m) const {
  const Monoid& monoid = ring_.monoid;
  Scratch goal(monoid.words()), next(monoid.words());
  unsigned times = unsigned(std::bit_width(monoid.degree(m)));
  while (halve(monoid, goal, m, times), leads_.find(goal) == none) --times;
  sources.push_back(sources[leads_.find(goal)]);
  raise_last(sources, goal);
  while (times--) {
    halve(monoid, goal, m, times);
    const u64 steps = monoid.degree(goal) - monoid.degree(sources.back().lead());
    if (squaring_pays(sources.back().length(), steps)) raise_last(sources, goal);
    while (!monoid.equal(sources.back().lead(), goal)) {
      step_towards(monoid, next, sources.back().lead(), goal);
      raise_last(sources, next);
    }
  }
}

// Replaces the last source by its multiple with this lead, whose tail is then reduced. That source
// reduces first, which squares its tail if the lead is the square of its own. As a round with one
// row, it is a step that a proof over the rationals can follow.
void FarMonomials::raise_last(Polynomials& sources, Monomial lead) const {
  const Monoid& monoid = ring_.monoid;
  const u32 last = u32(sources.size() - 1);
  MatrixBuilder builder(ring_, sources);
  builder.add_row(last, lead);
  BuiltMatrix built = std::move(builder).finish([&](Monomial column) {
    if (monoid.equal(column, lead)) return none;
    return monoid.divides(sources[last].lead(), column) ? last : leads_.find(column);
  });
  sources[last] = std::move(Reduction(ring_, built).run(Goal::reduced_echelon).polynomials[0]);
  checkpoint();
}

}  // namespace ssg
