#include "basis/pairs.hpp"

#include <numeric>

#include "basis/rounds.hpp"
#include "monomials/sieve.hpp"

namespace ssg {

struct PairSet::Partners {
  std::span<const u32> elements;  // oldest first
  std::optional<QuotientSieve> sieve;
};

u64 PairSet::sugar(u32 element, Monomial lead) const {
  return sugars_[element] + monoid_.degree(lead) - monoid_.degree(leads_[element]);
}

void PairSet::add_generator(Monomial lead, u64 sugar) {
  const u32 element = u32(leads_.size());
  leads_.push(lead);
  sugars_.push_back(sugar);
  retired_at_.push_back(element);
  queue({none, element}, lead, 0);
}

void PairSet::add_known(Monomial lead, u64 sugar) {
  const u32 element = u32(leads_.size());
  leads_.push(lead);
  sugars_.push_back(sugar);
  retired_at_.push_back(none);
  minimal_.push_back(element);
  all_.add(lead, element);
}

void PairSet::queue(Pair pair, Monomial lcm, u64 settled) {
  SSG_INVARIANT(monoid_.divides(leads_[pair.newer], lcm));
  SSG_INVARIANT(pair.older == none || monoid_.divides(leads_[pair.older], lcm));
  const u64 most =
      std::max(sugar(pair.newer, lcm), pair.older == none ? 0 : sugar(pair.older, lcm));
  if (most < settled) return;
  const Order& order = monoid_.order();
  const u64 degree = order.graded || order.corner ? monoid_.degree(lcm) : most;
  if (order.corner && degree >= order.corner) return;
  auto place = by_degree_.find(degree);
  if (place == by_degree_.end())
    place = by_degree_.emplace(degree, Selection{degree, {}, WordList(monoid_.words())}).first;
  place->second.pairs.push_back(pair);
  place->second.lcms.push(lcm);
}

// One pair for each minimal least common multiple, unless a trivial pair has that one too.
PairSet::Found PairSet::find_pairs(u32 element, const Partners& given) const {
  // The greatest label wins: that of a trivial pair, and otherwise that of the oldest partner.
  constexpr u32 trivial = none;
  const Monomial own = leads_[element];
  const auto begin = given.elements.begin();
  std::span<const u32> partners(begin, std::lower_bound(begin, given.elements.end(), element));
  const auto is_retired = [&](size_t i) { return retired_at_[partners[i]] < element; };
  Multipliers multipliers(monoid_);
  Vec<u32> sifted;
  if (given.sieve) {
    sifted = given.sieve->sift(own, partners.size(), multipliers, is_retired);
    for (u32& i : sifted) i = partners[i];
    partners = sifted;
  }
  const auto lead = [&](size_t i) { return is_retired(i) ? nullptr : leads_[partners[i]]; };
  const auto is_trivial = [&](size_t i) {
    const u32 other = partners[i];
    return is_trivial_pair(monoid_, elements_[element], own, elements_[other], leads_[other]);
  };
  const auto label = [&](size_t i) { return is_trivial(i) ? trivial : element - partners[i]; };
  multipliers.add_quotients(monoid_, own, partners.size(), lead, label, is_trivial);

  Found found{{}, WordList(monoid_.words())};
  found.partners.reserve(multipliers.size()), found.lcms.reserve(multipliers.size());
  Scratch t(monoid_.words());
  for (size_t i = 0; i < multipliers.size(); ++i) {
    if (multipliers.label(i) == trivial) continue;
    monoid_.copy(t, multipliers[i]);
    monoid_.complete(t);
    monoid_.multiply(found.lcms.emplace(), t, own);
    found.partners.push_back(element - multipliers.label(i));
  }
  return found;
}

void PairSet::add_elements(const WordList& leads, const Vec<u64>& sugars, u64 settled) {
  const u32 first = u32(leads_.size());
  const size_t old = minimal_.size();
  DivisorIndex fresh(monoid_);
  Poller poller;
  for (u32 i = 0; i < leads.size(); ++i, poller.step(500)) {
    leads_.push(leads[i]);
    sugars_.push_back(sugars[i]);
    // An element that is redundant from the start needs one pair, which reduces it away.
    u32 divisor = none;
    all_.find(leads[i], [&](u32 r) {
      if (divisor == none || sugar(r, leads[i]) < sugar(divisor, leads[i])) divisor = r;
      return false;
    });
    retired_at_.push_back(divisor == none ? none : first + i);
    if (divisor != none) {
      queue({divisor, first + i}, leads[i], settled);
    } else {
      minimal_.push_back(first + i);
      all_.add(leads[i], first + i);
      fresh.add(leads[i], first + i);
    }
  }
  parallel_each(minimal_.size(), 50, [&](size_t i) {
    retired_at_[minimal_[i]] =
        fresh.find(leads_[minimal_[i]], [&](u32 r) { return r > minimal_[i]; });
  });

  Vec<Found> found(minimal_.size() - old, Found{{}, WordList(0)});
  const auto has_tail = [&](u32 element) { return elements_[element].length() > 0; };
  const size_t monomials = size_t(std::ranges::count_if(minimal_, std::not_fn(has_tail)));
  const bool apart = monomials_stay_apart(monomials, minimal_.size());
  Vec<u32> tailed;
  if (apart) std::ranges::copy_if(minimal_, std::back_inserter(tailed), has_tail);
  Partners all{minimal_, {}}, with_tails{tailed, {}};
  if (sieve_pays(found.size(), minimal_.size())) all.sieve.emplace(monoid_, leads_, minimal_);
  parallel_each(found.size(), 2 * minimal_.size() * monoid_.words(), [&](size_t i) {
    const u32 element = minimal_[old + i];
    found[i] = find_pairs(element, apart && !has_tail(element) ? with_tails : all);
  });
  for (size_t i = 0; i < found.size(); ++i, poller.step(1000))
    for (size_t j = 0; j < found[i].partners.size(); ++j)
      queue({found[i].partners[j], minimal_[old + i]}, found[i].lcms[j], settled);
  std::erase_if(minimal_, [&](u32 element) { return !is_minimal(element); });
}

// Whether a later element's pairs with these two, both of a smaller multiple, stand in for theirs.
bool PairSet::is_chained(Pair pair, Monomial lcm) const {
  const auto falls_short = [&](u32 a, u32 b) {
    for (size_t w = 0; w < monoid_.words(); ++w)
      if (monoid_.excess(leads_[b][w], leads_[a][w], w) != monoid_.excess(lcm[w], leads_[a][w], w))
        return true;
    return false;
  };
  // The one pair of an element that was never minimal has no stand-ins.
  if (pair.older == none || retired_at_[pair.newer] == pair.newer) return false;
  return all_.find_after(pair.newer, lcm, [&](u32 r) {
    return falls_short(pair.older, r) && falls_short(pair.newer, r);
  }) != none;
}

PairSet::Selection PairSet::unchained(Selection queued) const {
  parallel_each(queued.pairs.size(), 200, [&](size_t i) {
    if (is_chained(queued.pairs[i], queued.lcms[i])) queued.pairs[i].newer = none;
  });
  size_t kept = 0;
  for (size_t i = 0; i < queued.pairs.size(); ++i) {
    if (queued.pairs[i].newer == none) continue;
    if (kept != i) monoid_.copy(queued.lcms[kept], queued.lcms[i]);
    queued.pairs[kept++] = queued.pairs[i];
  }
  queued.pairs.resize(kept);
  queued.lcms.resize(kept);
  return queued;
}

PairSet::Selection PairSet::take_least_degree(size_t cap) {
  Selection all = unchained(std::move(by_degree_.extract(by_degree_.begin()).mapped()));
  if (all.pairs.size() / 2 <= cap) return all;
  Selection taken{all.degree, {}, WordList(monoid_.words())}, left = taken;
  Vec<u32> order(all.pairs.size());
  std::iota(order.begin(), order.end(), 0);
  std::nth_element(order.begin(), order.begin() + cap - 1, order.end(),
                   [&](u32 a, u32 b) { return monoid_.less(all.lcms[a], all.lcms[b]); });
  const Monomial last = all.lcms[order[cap - 1]];
  for (size_t i = 0; i < all.pairs.size(); ++i) {
    Selection& to = monoid_.less(last, all.lcms[i]) ? left : taken;
    to.pairs.push_back(all.pairs[i]);
    to.lcms.push(all.lcms[i]);
  }
  if (!left.pairs.empty()) by_degree_.emplace(all.degree, std::move(left));
  return taken;
}

void PairSet::take_dwindling_degrees(Selection& selection, u64 bound) {
  for (size_t last = selection.pairs.size();
       !empty() && next_degree() == selection.degree + 1 && next_degree() <= bound;) {
    const Selection next = unchained(by_degree_.begin()->second);
    if (next.pairs.size() >= std::exchange(last, next.pairs.size())) return;
    for (size_t i = 0; i < next.pairs.size(); ++i)
      selection.pairs.push_back(next.pairs[i]), selection.lcms.push(next.lcms[i]);
    by_degree_.erase(++selection.degree);
  }
}

}  // namespace ssg
