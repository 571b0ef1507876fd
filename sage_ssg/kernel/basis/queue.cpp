#include "basis/queue.hpp"

#include <optional>
#include <span>

#include "monomials/sieve.hpp"

namespace ssg {

CandidateQueue::CandidateQueue(const Monoid& monoid, const SignatureKeys& keys,
                               const LabelledBasis& basis, bool all_syzygies)
    : monoid_(monoid),
      keys_(keys),
      basis_(basis),
      all_syzygies_(all_syzygies),
      multipliers_(basis.generators(), Multipliers(monoid)),
      queued_(keys.words()) {
  Scratch one(monoid.words());
  for (u32 i = 0; i < basis.generators(); ++i) push(i, one);
}

void CandidateQueue::push(u32 element, Monomial multiplier) {
  Scratch signature(monoid_.words());
  monoid_.multiply(signature, multiplier, basis_.signature(element));
  keys_.make(queued_.emplace(), signature, basis_.index(element));
  heap_.push_back(u32(elements_.size()));
  elements_.push_back(element);
  std::push_heap(heap_.begin(), heap_.end(),
                 [&](u32 a, u32 b) { return keys_.less(queued_[b], queued_[a]); });
}

u32 CandidateQueue::pop() {
  const Word* const key = least_key();
  u32 lowest = elements_[heap_.front()];
  while (!empty() && !keys_.less(key, least_key())) {
    const u32 element = elements_[heap_.front()];
    if (basis_.depth(element) > basis_.depth(lowest)) lowest = element;
    std::pop_heap(heap_.begin(), heap_.end(),
                  [&](u32 a, u32 b) { return keys_.less(queued_[b], queued_[a]); });
    heap_.pop_back();
  }
  return lowest;
}

void CandidateQueue::add_pairs() {
  const u32 first = u32(basis_.generators()), old = u32(multipliers_.size());
  if (old == basis_.size()) return;
  multipliers_.resize(basis_.size(), Multipliers(monoid_));
  // Each element meets the higher ones: all of them if it is new, and otherwise the new ones.
  const Vec<u32>& all = basis_.highest_first();
  const Polynomials& polynomials = basis_.polynomials();
  Vec<u32> fresh;
  std::copy_if(all.begin(), all.end(), std::back_inserter(fresh), [&](u32 a) { return a >= old; });
  const auto sieve_of = [&](const Vec<u32>& partners) -> std::optional<QuotientSieve> {
    if (fresh.size() < 32) return std::nullopt;
    return QuotientSieve(monoid_, partners.size(),
                         [&](size_t j) { return basis_.lead(partners[j]); });
  };
  const std::optional<QuotientSieve> sieves[] = {sieve_of(all), sieve_of(fresh)};
  parallel_each(
      all.size(), 4 * std::min<size_t>(fresh.size(), 256) * monoid_.words(), [&](size_t i) {
        const u32 element = all[i];
        std::span<const u32> partners = element < old ? fresh : all;
        const auto higher = [&](u32 a) { return basis_.depth(a) < basis_.depth(element); };
        partners = {partners.begin(),
                    std::partition_point(partners.begin(), partners.end(), higher)};
        Vec<u32> sifted;
        if (const auto& sieve = sieves[element < old]; sieve && partners.size() > 16) {
          sifted = sieve->sift(basis_.lead(element), partners.size(), multipliers_[element]);
          for (u32& j : sifted) j = partners[j];
          partners = sifted;
        }
        multipliers_[element].add_quotients(
            monoid_, basis_.lead(element), partners.size(),
            [&](size_t j) { return basis_.lead(partners[j]); }, [](size_t) { return 0u; },
            [&](size_t j) {
              return !all_syzygies_ &&
                     is_trivial_pair(monoid_, polynomials[element], polynomials[partners[j]]);
            });
      });

  Scratch multiplier(monoid_.words());
  Pace pace;
  for (u32 element = first; element < basis_.size(); ++element) {
    Multipliers& found = multipliers_[element];
    for (size_t i = found.size(); i-- && !std::exchange(found.label(i), true); pace.step(200)) {
      monoid_.copy(multiplier, found[i]);
      monoid_.complete(multiplier);
      push(element, multiplier);
    }
  }
}

}  // namespace ssg
