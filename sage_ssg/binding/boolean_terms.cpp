#include "boolean_terms.hpp"

#include "peek.hpp"

namespace ssg {
namespace {

const Node* node_at(size_t address) { return reinterpret_cast<const Node*>(address); }

}  // namespace

Diagrams::Diagrams(size_t zero, size_t one, const std::vector<size_t>& variables)
    : zero_(node_at(zero)), one_(node_at(one)), variables_(variables.size(), none) {
  const Peek peek;
  for (u32 v = 0; v < variables.size(); ++v) {
    const auto node = peek.at<Node>(node_at(variables[v]));
    if (!node || node->with != one_ || node->without != zero_ || node->index >= variables.size() ||
        std::exchange(variables_[node->index], v) != none)
      throw std::runtime_error("PolyBoRi's nodes are not as expected");
  }
}

template <class Visit>
void Diagrams::for_each_term(size_t root, Visit&& visit) const {
  std::vector<const Node*> path;
  for (const Node* node = node_at(root);; node = path.back()->without, path.pop_back()) {
    for (; node != zero_ && node != one_; node = node->with) path.push_back(node);
    if (node == one_) visit(path);
    if (path.empty()) return;
  }
}

Term* Diagrams::lifted(size_t root, const RingLayout& cover) const {
  // A small diagram can have more terms than fit any memory.
  constexpr size_t terms_between_probes = 1 << 20;
  size_t count = 0;
  Poller poller;
  for_each_term(root, [&](const auto&) {
    if (++count % terms_between_probes == 0) cover.require_terms(count);
    poller.step(20);
  });
  cover.require_terms(count);

  // The terms come in lex. Parted by degree, they are mostly in the ring's order already.
  std::vector<std::pair<Term*, Term*>> by_degree(variables_.size() + 1);  // the first and the last
  for_each_term(root, [&](const std::vector<const Node*>& path) {
    Term* const term = cover.singular_.term_of(1, cover.ring_);
    for (const Node* node : path) cover.multiply(term->words(), variables_[node->index], 1);
    auto& [first, last] = by_degree[path.size()];
    last = (last ? last->next : first) = term;
  });
  Term* head = nullptr;
  for (const auto& [first, last] : by_degree)
    if (first) last->next = std::exchange(head, first);
  return head ? cover.singular_.sorted(head, cover.ring_) : nullptr;
}

void Diagrams::read(size_t root, Input& input) const {
  Poller poller;
  for_each_term(root, [&](const std::vector<const Node*>& path) {
    for (const Node* node : path) input.add_power(variables_[node->index], 1);
    input.end_term();
    input.words.push_back(1);
    poller.step(20);
  });
  input.end_polynomial();
}

}  // namespace ssg
