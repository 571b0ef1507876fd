#include "basis/queue.hpp"

namespace ssg {

CandidateQueue::CandidateQueue(const Monoid& monoid, const SignatureKeys& keys,
                               const LabelledBasis& basis)
    : monoid_(monoid),
      keys_(keys),
      basis_(basis),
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

template <class Count>
void CandidateQueue::find_multipliers(Count words, u32 element, u32 first_partner) {
  Multipliers& found = multipliers_[element];
  const Monomial own = basis_.lead(element);
  const u32 depth = basis_.depth(element), end = u32(basis_.size());
  Scratch room(words);
  Word* const multiplier = room;
  Monomial other = basis_.lead(first_partner);
  for (u32 partner = first_partner; partner < end; ++partner, other += words) {
    // Most multipliers hold a variable that is a multiplier by itself.
    Word known = basis_.depth(partner) >= depth;
    for (size_t w = 0; w < words; ++w)
      known |= monoid_.excess(other[w], own[w], w) & found.variables()[w];
    if (known) continue;
    for (size_t w = 0; w < words; ++w) multiplier[w] = monoid_.excess(other[w], own[w], w);
    found.insert(monoid_, words, multiplier, false);
  }
}

void CandidateQueue::add_pairs() {
  const u32 first = u32(basis_.generators()), old = u32(multipliers_.size());
  if (old == basis_.size()) return;
  multipliers_.resize(basis_.size(), Multipliers(monoid_));
  const auto search = [&](u32 begin, size_t end, u32 first_partner) {
    parallel_each(end - begin, (basis_.size() - first_partner) * monoid_.words(), [&](size_t i) {
      unrolled(monoid_.words(),
               [&](auto words) { find_multipliers(words, u32(begin + i), first_partner); });
    });
  };
  search(first, old, old);
  search(old, basis_.size(), first);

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
