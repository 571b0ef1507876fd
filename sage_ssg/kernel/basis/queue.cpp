#include "basis/queue.hpp"

#include <optional>
#include <span>

#include "basis/rounds.hpp"
#include "monomials/sieve.hpp"

namespace ssg {
namespace {

// The labels of multipliers. That of a trivial pair gives the signature of a syzygy.
constexpr u32 wanted = 0, trivial = 1, seen = 2;

}  // namespace

struct CandidateQueue::Partners {
  Vec<u32> elements;  // the highest first
  std::optional<QuotientSieve> sieve;
};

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

// Notes the multipliers that bring the element up to those of the partners that are higher.
void CandidateQueue::meet(u32 element, const Partners& given) {
  const auto higher = [&](u32 a) { return basis_.depth(a) < basis_.depth(element); };
  const auto begin = given.elements.begin();
  std::span<const u32> partners(begin, std::partition_point(begin, given.elements.end(), higher));
  Vec<u32> sifted;
  if (given.sieve && partners.size() > 16) {
    sifted = given.sieve->sift(basis_.lead(element), partners.size(), multipliers_[element],
                               [](size_t) { return false; });
    for (u32& j : sifted) j = partners[j];
    partners = sifted;
  }
  if (partners.empty()) return;
  const Polynomials& polynomials = basis_.polynomials();
  const auto is_trivial = [&](size_t j) {
    return !all_syzygies_ && is_trivial_pair(monoid_, polynomials[element], basis_.lead(element),
                                             polynomials[partners[j]], basis_.lead(partners[j]));
  };
  multipliers_[element].add_quotients(
      monoid_, basis_.lead(element), partners.size(),
      [&](size_t j) { return basis_.lead(partners[j]); },
      [&](size_t j) { return is_trivial(j) ? trivial : wanted; }, is_trivial);
}

void CandidateQueue::add_pairs() {
  const u32 first = basis_.first_found(), old = std::max(first, u32(multipliers_.size()));
  if (old == basis_.size()) return;
  multipliers_.resize(basis_.size(), Multipliers(monoid_));
  // Each element meets the higher ones: all of them if it is new, and otherwise the new ones.
  const Vec<u32>& all = basis_.highest_first();
  const Polynomials& polynomials = basis_.polynomials();
  const size_t fresh = basis_.size() - old;
  const auto is_monomial = [&](u32 a) { return polynomials[a].length() == 0; };
  const size_t monomials = size_t(std::count_if(all.begin(), all.end(), is_monomial));
  const bool apart = !all_syzygies_ && monomials_stay_apart(monomials, all.size());
  const auto partners = [&](u32 from, bool with_monomials) {
    Partners found;
    std::copy_if(all.begin(), all.end(), std::back_inserter(found.elements),
                 [&](u32 a) { return a >= from && (with_monomials || !is_monomial(a)); });
    if (sieve_pays(from ? old : fresh, found.elements.size()))
      found.sieve.emplace(monoid_, basis_.leads(), found.elements);
    return found;
  };
  const Partners of_any[] = {partners(0, true), partners(old, true)};
  const Partners of_monomials[] = {apart ? partners(0, false) : Partners(),
                                   apart ? partners(old, false) : Partners()};
  parallel_each(all.size(), 4 * std::min<size_t>(fresh, 256) * monoid_.words(), [&](size_t i) {
    meet(all[i], (apart && is_monomial(all[i]) ? of_monomials : of_any)[all[i] < old]);
  });

  Scratch multiplier(monoid_.words());
  Poller poller;
  for (u32 element = first; element < basis_.size(); ++element) {
    Multipliers& found = multipliers_[element];
    for (size_t i = found.size(); i-- && found.label(i) != seen; poller.step(200)) {
      if (std::exchange(found.label(i), seen) == trivial) continue;
      monoid_.copy(multiplier, found[i]);
      monoid_.complete(multiplier);
      push(element, multiplier);
    }
  }
}

}  // namespace ssg
