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
    terms_ += basis.polynomials()[a].length();
    if (leads_.find(basis.lead(a)) != none) continue;
    leads_.add(basis.lead(a), a);
    fresh.add(basis.lead(a), a);
    minimal_.push_back(a);
    fell_to_linear_ |= basis.fell(a) && is_linear(monoid_, basis.polynomials()[a]);
  }
  if (fell())
    std::erase_if(minimal_, [&](u32 a) {
      return fresh.find(basis.lead(a), [&](u32 r) { return r != a; }) != none;
    });
  elements_ += added.size();
  before_ = std::exchange(now_, {added.size(), mean_length(added), minimal_.size(), fell()});
  return added;
}

// Signatures spare the reductions to zero. Each rule names a price that has become too high.
bool GrowthWatch::signatures_stopped_paying() const {
  return redundant_elements_pile_up() || first_fall_comes_late() || falls_yield_little() ||
         elements_are_many_and_short() || reducers_form_long_chains();
}

// Signatures keep elements whose leading monomials add nothing.
bool GrowthWatch::redundant_elements_pile_up() const {
  constexpr size_t per_minimal = 3;
  constexpr size_t tolerated = 8;  // so few cost less than a hand-over
  return elements_ > per_minimal * now_.minimal + tolerated;
}

// Redundant elements before any fall show that the top forms have common zeros. Once a large basis
// has got past these, many more falls follow, and signatures cannot use them at their own degree.
bool GrowthWatch::first_fall_comes_late() const {
  constexpr size_t large_basis = 1 << 14;  // terms
  return fell() && !before_.fell && terms_ > large_basis && 4 * elements_ > 5 * now_.minimal;
}

// After a fall, the rounds grow although few of their elements are minimal.
bool GrowthWatch::falls_yield_little() const {
  constexpr size_t added_per_gain = 3;
  constexpr size_t small_round = 16;  // costs little, whatever it yields
  return fell() && !gained_one_in(added_per_gain) &&
         now_.added > std::max(before_.added, small_round);
}

// Short rows are cheap to reduce to zero, while the pairs of many elements are dear. The next round
// would be several times as large again, and could not use a fall in its own course. So the nearer
// a fall is, the sooner this rule applies. Dense systems add fewer elements than these have terms.
// Where nothing can fall, signatures win unless the elements are hardly more than binomials.
bool GrowthWatch::elements_are_many_and_short() const {
  struct Rule {
    size_t most_terms, added_per_term, tolerated;
  };
  constexpr Rule after_a_fall{none, 2, 32}, before_a_fall{16, 16, 32}, without_falls{4, 64, 0};
  const Rule rule = fell() ? after_a_fall : homogeneous_ ? without_falls : before_a_fall;
  const size_t terms = now_.length + 1;
  return terms <= rule.most_terms && now_.added > rule.added_per_term * terms + rule.tolerated &&
         (fell() || !homogeneous_ || elements_ > now_.minimal);
}

// The reducers that signatures allow may far outnumber the pairs of a small basis whose rounds
// dwindle. Reducing all its pairs then costs less, unless plain rounds would meet as many reducers.
// They would if the new elements are mostly minimal, and the basis has that many terms.
bool GrowthWatch::reducers_form_long_chains() const {
  // Costs, in units of one reducer: of the hand-over, of an element's pairs, and of finding them.
  constexpr size_t hand_over = 1000, pairs_of_one = 20, partners_per_unit = 8;
  const size_t pairs = elements_ * (pairs_of_one + elements_ / partners_per_unit) + hand_over;
  const bool mostly_minimal = 2 * now_.minimal > 2 * before_.minimal + now_.added;
  return now_.added <= before_.added &&
         run_.last_reducers() > pairs + (mostly_minimal ? terms_ : 0);
}

}  // namespace ssg
