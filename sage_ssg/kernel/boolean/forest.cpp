#include "boolean/forest.hpp"

#include <stdexcept>

namespace ssg::boolean {
namespace {

constexpr size_t most_nodes = size_t{1} << 26;  // which take 2 GB with their tables
constexpr size_t steps_between_reports = 1 << 10, work_of_a_step = 40;
constexpr size_t memos_without_nodes = 1 << 22;

std::atomic<u32> forests;

}  // namespace

Forest::Forest() : name_(forests++), nodes_(2, {none, zero, zero}), slots_(256), memos_(256) {}

Id& Forest::slot_of(const Node& node) {
  for (size_t i = hash(node.with, node.without, node.variable);; ++i)
    if (Id& slot = slots_[i & (slots_.size() - 1)]; !slot || nodes_[slot] == node) return slot;
}

Id Forest::make(Node node) {
  if (2 * size() >= slots_.size()) {
    if (size() >= most_nodes) throw std::overflow_error("a decision diagram has too many nodes");
    Vec<Id> slots(2 * slots_.size());
    Poller poller;
    for (Id f = 2; f < size(); ++f, poller.step(10)) {
      size_t i = hash(nodes_[f].with, nodes_[f].without, nodes_[f].variable);
      while (slots[i & (slots.size() - 1)]) ++i;
      slots[i & (slots.size() - 1)] = f;
    }
    slots_ = std::move(slots);
  }
  Id& slot = slot_of(node);
  if (slot) return slot;
  nodes_.push_back(node);
  return slot = Id(size() - 1);
}

Id Forest::copy(const Forest& source, Id f) {
  if (f <= one) return f;
  return remembered(Operation::copy, f, source.name_, [&] {
    const auto [variable, with, without] = source[f];
    return make({variable, copy(source, with), copy(source, without)});
  });
}

Vec<Id> Forest::nodes_of(const std::vector<Id>& roots) {
  Vec<Id> found;
  const auto add = [&](Id f) {
    if (f <= one || seen_[f]) return;
    found.push_back(f);
    seen_[f] = true;
  };
  seen_.resize(size());
  for (const Id root : roots) add(root);
  for (size_t i = 0; i < found.size(); ++i) {
    const Node node = nodes_[found[i]];
    add(node.with), add(node.without);
  }
  for (const Id f : found) seen_[f] = false;
  ssg::sort(found, std::less<>());
  return found;
}

void Forest::step() {
  if (++steps_ % steps_between_reports) return;
  observer().spend(steps_between_reports * work_of_a_step);
  checkpoint();
  if (steps_ <= memos_.size() || memos_.size() >= std::max(size(), memos_without_nodes)) return;
  const Vec<Memo> old = std::exchange(memos_, Vec<Memo>(2 * memos_.size()));
  for (const Memo& memo : old) memos_[place_of(memo.operation, memo.a, memo.b)] = memo;
}

}  // namespace ssg::boolean
