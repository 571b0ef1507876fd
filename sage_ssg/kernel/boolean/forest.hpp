// Decision diagrams that share their nodes, and a memory of the operations on them.
//
// A node has a variable and two branches, which have only later variables. Equal diagrams have the
// same number. polynomials.hpp and sets.hpp each give a meaning to them.
#pragma once

#include "base/memory.hpp"

namespace ssg::boolean {

using Id = u32;
inline constexpr Id zero = 0, one = 1;

struct Node {
  u32 variable;  // `none` for the two constants
  Id with, without;
  bool operator==(const Node&) const = default;
};

enum class Operation : u32 {
  copy,
  sum,
  product,
  substituted,
  standard,
  divisor,
  quotient,
  both,
  either,
  differing,
  ones,
  only_in,
  leads,
  interpolated,
};

class Forest {
 public:
  Forest();

  size_t size() const { return nodes_.size(); }
  Node operator[](Id f) const { return nodes_[f]; }
  u32 top(Id f, Id g) const { return std::min(nodes_[f].variable, nodes_[g].variable); }
  Id make(Node node);
  Id copy(const Forest& source, Id f);

  // The nodes of these diagrams but for the constants, each after its branches.
  Vec<Id> nodes_of(const std::vector<Id>& roots);

  // What compute() returns, unless it is remembered from an earlier call with the same key.
  template <class Compute>
  Id remembered(Operation operation, u32 a, u32 b, Compute&& compute) {
    if (const Memo& memo = memos_[place_of(operation, a, b)];
        memo.a == a && memo.b == b && memo.operation == operation)
      return memo.result;
    step();
    const Id result = compute();
    memos_[place_of(operation, a, b)] = {operation, a, b, result};
    return result;
  }

 private:
  struct Memo {
    Operation operation{};
    u32 a = none, b = none;
    Id result = zero;
  };

  static size_t hash(u32 a, u32 b, u32 c) {
    return ((u64{a} << 32 | b) * 0x9e3779b97f4a7c15 + c) * 0xd6e8feb86659fd93 >> 32;
  }
  size_t place_of(Operation operation, u32 a, u32 b) const {
    return hash(a, b, u32(operation)) & (memos_.size() - 1);
  }
  Id& slot_of(const Node& node);
  void step();

  u32 name_;  // which tells the sources of copies apart
  Vec<Node> nodes_;
  Vec<Id> slots_;    // a hash table of the nodes
  Vec<Memo> memos_;  // a new one replaces the old one in its place
  Vec<bool> seen_;   // false between calls of nodes_of
  size_t steps_ = 0;
};

}  // namespace ssg::boolean
