#include "basis/growth.hpp"

namespace ssg {

GrowthWatch::GrowthWatch(const Monoid& monoid, const SignatureRun& run)
    : monoid_(monoid),
      run_(run),
      leads_(monoid),
      homogeneous_(are_homogeneous(monoid, run.basis().polynomials())) {
  update();  // the known elements
}

std::span<const Polynomial> GrowthWatch::update() {
  const LabelledBasis& basis = run_.basis();
  const u32 first = u32(basis.generators() + elements_);
  const auto added = std::span(basis.polynomials()).subspan(first);
  if (added.empty()) return added;
  DivisorIndex fresh(monoid_);
  Poller poller;
  for (u32 a = first; a < basis.size(); ++a, poller.step(300)) {
    const bool fell = monoid_.degree(basis.lead(a)) < monoid_.degree(basis.signature(a));
    fell_ |= fell;
    terms_ += basis.polynomials()[a].length();
    if (leads_.find(basis.lead(a)) != none) continue;
    leads_.add(basis.lead(a), a);
    fresh.add(basis.lead(a), a);
    minimal_.push_back(a);
    fell_to_linear_ |= fell && is_linear(monoid_, basis.polynomials()[a]);
  }
  if (fell_)
    std::erase_if(minimal_, [&](u32 a) {
      return fresh.find(basis.lead(a), [&](u32 r) { return r != a; }) != none;
    });
  elements_ += added.size();
  before_ = std::exchange(now_, {added.size(), mean_length(added), minimal_.size()});
  return added;
}

// Signatures spare the reductions to zero. Each rule names a price that has become too high.
bool GrowthWatch::signatures_stopped_paying() const {
  return redundant_elements_pile_up() || falls_yield_little() || elements_are_many_and_short() ||
         reducers_form_long_chains();
}

// Signatures keep elements whose leading monomials add nothing.
bool GrowthWatch::redundant_elements_pile_up() const { return elements_ > 3 * now_.minimal + 8; }

// After a fall, the rounds grow although few of their elements are minimal.
bool GrowthWatch::falls_yield_little() const {
  return fell_ && 3 * now_.minimal < 3 * before_.minimal + now_.added &&
         now_.added > std::max<size_t>(before_.added, 16);
}

// Short rows are cheap to reduce to zero, while the pairs of many elements are dear. The next round
// would be several times as large again, and could not use a fall in its own course. So the nearer
// a fall is, the sooner this rule applies. Dense systems add fewer elements than these have terms.
// Where nothing can fall, signatures win unless the elements are hardly more than binomials.
bool GrowthWatch::elements_are_many_and_short() const {
  const size_t terms = now_.length + 1;
  if (fell_) return now_.added > 2 * terms + 32;
  if (homogeneous_) return terms <= 4 && now_.added > 64 * terms && elements_ > now_.minimal;
  return terms <= 16 && now_.added > 16 * terms + 32;
}

// The reducers that signatures allow may far outnumber the pairs of a small basis whose rounds
// dwindle. Reducing all its pairs then costs less, unless plain rounds would meet as many reducers.
// They would if the new elements are mostly minimal, and the basis has that many terms.
bool GrowthWatch::reducers_form_long_chains() const {
  const size_t pairs = elements_ * (20 + elements_ / 8) + 1000;  // in the cost of one reducer
  const bool mostly_minimal = 2 * now_.minimal > 2 * before_.minimal + now_.added;
  return now_.added <= before_.added &&
         run_.last_reducers() > pairs + (mostly_minimal ? terms_ : 0);
}

}  // namespace ssg
