// Reads the terms of Boolean polynomials from PolyBoRi's decision diagrams.
//
// A node stands for variable * with + without, where the two branches have only later variables.
// So the terms are the paths from the root to the constant one.
#pragma once

#include "singular_layout.hpp"

namespace ssg {

// DdNode.
struct Node {
  u32 index, references;
  const Node *next, *with, *without;
};

class Diagrams {
 public:
  // The arguments are what Sage gives as the addresses of the roots of 0, 1 and the variables.
  // Throws std::runtime_error unless such nodes are found there.
  Diagrams(size_t zero, size_t one, const std::vector<size_t>& variables);

  // The polynomial with this root, in a ring over GF(2) with the same variables.
  Term* lifted(size_t root, const RingLayout& cover) const;

  // Appends the nonzero polynomial with this root.
  void read(size_t root, Input& input) const;

 private:
  // Calls visit(path) for each term, with the nodes of its variables.
  template <class Visit>
  void for_each_term(size_t root, Visit&& visit) const;

  const Node *zero_, *one_;
  std::vector<u32> variables_;  // by index
};

}  // namespace ssg
