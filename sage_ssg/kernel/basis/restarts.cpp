#include "basis/restarts.hpp"

namespace ssg {
namespace {

// Each element that falls have made redundant must still be reduced to zero. Once they are most,
// it is cheaper to start again from the others and the generators.
bool restart_pays(size_t elements, size_t minimal) { return elements > 4 * minimal + 32; }

// A new start also leaves the low elements reduced, on one support for each degree, which cheapens
// all later rounds. So it is made whenever the work that is repeated stays small.
bool restart_is_cheap(u64 repeated_work, u64 work) { return 6 * repeated_work < work; }

}  // namespace

// The element of signature e_i is the i-th generator plus multiples of generators that rank lower
// and of known elements. So it may replace that generator, which may go if it became zero.
std::optional<Polynomials> lowered_generators(const Monoid& monoid, const LabelledBasis& basis,
                                              const GrowthWatch& watch, u64 degree) {
  Polynomials lowered;
  u64 top = 0;
  for (u32 i = 0; i < basis.generators(); ++i) {
    top = std::max(top, monoid.degree(basis.lead(i)));
    if (monoid.degree(basis.lead(i)) > degree) lowered.push_back(basis.polynomials()[i]);
  }
  bool pays = watch.fell_to_linear();
  for (u32 a = basis.first_found(); a < basis.size(); ++a) {
    const u64 own = monoid.degree(basis.lead(a));
    const bool fell = own < monoid.degree(basis.signature(a));
    const bool is_generator = monoid.equal(basis.signature(a), basis.signature(basis.index(a)));
    pays |= fell && is_generator;
    const bool is_low = own <= top || is_linear(monoid, basis.polynomials()[a]);
    if (is_generator || (fell && is_low && watch.fell_to_linear()))
      lowered.push_back(basis.polynomials()[a]);
  }
  return pays ? std::optional(std::move(lowered)) : std::nullopt;
}

std::unique_ptr<PlainRun> PlainRestarts::after_round(const PlainRun& run, u64 degree,
                                                     const Polynomials& added) {
  for (const Polynomial& f : added)
    if (degree_of(f) < degree) fallen_ = std::max(fallen_, degree_of(f));
  if (!fallen_ || run.finished() || run.next_degree() <= degree) return nullptr;
  const u64 top = std::max(std::exchange(fallen_, 0), run.next_degree());
  const u64 work = ring_.workspace.work, since = work - work_at_start_;
  if (restart_is_cheap(repeated_ + since, work)) {
    repeated_ += since;
  } else if (!restart_pays(run.elements(), run.minimal())) {
    return nullptr;
  }
  work_at_start_ = work;

  std::erase_if(kept_, [&](const Polynomial& f) { return degree_of(f) < run.next_degree(); });
  for (Polynomial& f : run.minimal_elements()) kept_.push_back(std::move(f));
  std::erase_if(kept_, [&](const Polynomial& f) { return degree_of(f) > top; });
  auto fresh = std::make_unique<PlainRun>(ring_);
  fresh->add_known(known_);
  for (const Polynomial& f : generators_) fresh->add_generator(f);
  for (const Polynomial& f : kept_) fresh->add_generator(f);
  return fresh;
}

}  // namespace ssg
