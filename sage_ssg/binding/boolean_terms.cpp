#include "boolean_terms.hpp"

#include <unordered_map>

#include "peek.hpp"

namespace ssg {

Diagrams::Diagrams(size_t zero, size_t one, const std::vector<size_t>& variables)
    : zero_(reinterpret_cast<const Node*>(zero)),
      one_(reinterpret_cast<const Node*>(one)),
      variables_(variables.size(), none) {
  const Peek peek;
  for (u32 v = 0; v < variables.size(); ++v) {
    const auto node = peek.at<Node>(reinterpret_cast<const Node*>(variables[v]));
    if (!node || node->with != one_ || node->without != zero_ || node->index >= variables.size() ||
        std::exchange(variables_[node->index], v) != none)
      throw std::runtime_error("PolyBoRi's nodes are not as expected");
  }
}

boolean::Id Diagrams::read(size_t root, boolean::Forest& forest) const {
  std::unordered_map<const Node*, boolean::Id> copies{{zero_, boolean::zero}, {one_, boolean::one}};
  Poller poller;
  const auto copy = [&](const auto& self, const Node* node) -> boolean::Id {
    if (const auto known = copies.find(node); known != copies.end()) return known->second;
    poller.step(100);
    const boolean::Id with = self(self, node->with), without = self(self, node->without);
    return copies[node] = joined(forest, variables_[node->index], with, without);
  };
  return copy(copy, reinterpret_cast<const Node*>(root));
}

Term* Diagrams::lifted(const boolean::Forest& forest, boolean::Id f, const RingLayout& cover,
                       const std::vector<u32>& positions) {
  constexpr size_t terms_between_reports = 1 << 14, work_of_a_term = 200;
  constexpr size_t terms_between_probes = 1 << 20;
  size_t count = 0;
  for_each_term(forest, f, [&](const boolean::Monomial& variables) {
    if (++count % terms_between_reports == 0)
      observer().spend(terms_between_reports * work_of_a_term), checkpoint();
    if (count % terms_between_probes == 0) cover.require_terms(count);
    for (const u32 v : variables)
      if (positions.at(v) >= cover.variables()) throw std::invalid_argument("no such position");
  });
  cover.require_terms(count);

  // The terms come in lex. Parted by degree, they are mostly in the ring's order already.
  std::vector<std::pair<Term*, Term*>> by_degree(positions.size() + 1);  // the first and the last
  for_each_term(forest, f, [&](const boolean::Monomial& variables) {
    Term* const term = cover.singular_.term_of(1, cover.ring_);
    for (const u32 v : variables) cover.multiply(term->words(), positions[v], 1);
    auto& [first, last] = by_degree[variables.size()];
    last = (last ? last->next : first) = term;
  });
  Term* head = nullptr;
  for (const auto& [first, last] : by_degree)
    if (first) last->next = std::exchange(head, first);
  return head ? cover.singular_.sorted(head, cover.ring_) : nullptr;
}

}  // namespace ssg
