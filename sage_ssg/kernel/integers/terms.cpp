#include "integers/terms.hpp"

namespace ssg {

TermPairs::Pair TermPairs::pair_of(u32 older, u32 newer, bool for_gcd) const {
  const IntegerPolynomial &f = elements_[older], &g = elements_[newer];
  Pair pair{older, newer, for_gcd, Vec<Word>(monoid_.words()), Integer(gmp_)};
  Word* const lcm = pair.lcm.data();
  for (size_t w = 0; w < monoid_.words(); ++w) lcm[w] = monoid_.excess(f.lead()[w], g.lead()[w], w);
  monoid_.complete(lcm);
  monoid_.multiply(lcm, lcm, g.lead());
  const Mpz a = f.leading(), b = g.leading();
  (for_gcd ? gmp_.gcd : gmp_.lcm)(&pair.coefficient, &a, &b);
  return pair;
}

void TermPairs::queue(Pair pair) {
  u64 degree = monoid_.degree(pair.lcm.data());
  if (!monoid_.order().graded) {
    const auto excess = [&](u32 a) {
      return elements_[a].sugar - monoid_.degree(elements_[a].lead());
    };
    degree += std::max(excess(pair.older), excess(pair.newer));
  }
  waiting_[degree].push_back(std::move(pair));
}

void TermPairs::add_last() {
  const u32 last = u32(elements_.size() - 1);
  const IntegerPolynomial& f = elements_[last];
  const Mpz own = f.leading();
  std::vector<Pair> found;
  Vec<bool> is_trivial;
  Poller poller;
  for (const u32 a : minimal_) {
    found.push_back(pair_of(a, last, false));
    const Mpz other = elements_[a].leading();
    Integer product(gmp_);
    gmp_.mul(&product, &own, &other);
    is_trivial.push_back(monoid_.coprime(f.lead(), elements_[a].lead()) &&
                         !gmp_.cmp(&product, &found.back().coefficient));
    if (!gmp_.divisible_p(&own, &other) && !gmp_.divisible_p(&other, &own))
      if (Pair pair = pair_of(a, last, true); !is_needless(pair)) queue(std::move(pair));
    poller.step(500);
  }
  // Divisors come before their multiples, and of equal terms a trivial pair comes first.
  Vec<u32> kept;
  for (const u32 i : sorted_indices(found.size(), [&](u32 a, u32 b) {
         if (found[a].lcm != found[b].lcm)
           return monoid_.less(found[a].lcm.data(), found[b].lcm.data());
         const int sign = gmp_.cmp(&found[a].coefficient, &found[b].coefficient);
         return sign ? sign < 0 : is_trivial[a] != is_trivial[b] ? bool(is_trivial[a]) : a < b;
       })) {
    const auto covers = [&](u32 k) {
      return divides(found[k].lcm.data(), found[k].coefficient, found[i]);
    };
    if (std::ranges::none_of(kept, covers)) kept.push_back(i);
  }
  for (const u32 i : kept)
    if (!is_trivial[i]) queue(std::move(found[i]));
  std::erase_if(minimal_, [&](u32 a) {
    const Mpz other = elements_[a].leading();
    return monoid_.divides(f.lead(), elements_[a].lead()) && gmp_.divisible_p(&other, &own);
  });
  minimal_.push_back(last);
}

bool TermPairs::is_needless(const Pair& pair) const {
  const auto leads_to_it = [&](u32 a) {
    return divides(elements_[a].lead(), elements_[a].leading(), pair);
  };
  if (pair.for_gcd) return std::ranges::any_of(minimal_, leads_to_it);
  const auto falls_short = [&](u32 a, u32 b) {
    const Pair other = pair_of(a, b, false);
    return other.lcm != pair.lcm || gmp_.cmp(&other.coefficient, &pair.coefficient);
  };
  for (u32 r = pair.newer + 1; r < elements_.size(); ++r)
    if (leads_to_it(r) && falls_short(pair.older, r) && falls_short(pair.newer, r)) return true;
  return false;
}

std::vector<TermPairs::Pair> TermPairs::take_least_degree() {
  std::vector<Pair> pairs = std::move(waiting_.extract(waiting_.begin()).mapped()), sorted;
  for (const u32 i : sorted_indices(pairs.size(), [&](u32 a, u32 b) {
         if (pairs[a].lcm != pairs[b].lcm)
           return monoid_.less(pairs[a].lcm.data(), pairs[b].lcm.data());
         return std::pair(!pairs[a].for_gcd, a) < std::pair(!pairs[b].for_gcd, b);
       }))
    sorted.push_back(std::move(pairs[i]));
  return sorted;
}

}  // namespace ssg
