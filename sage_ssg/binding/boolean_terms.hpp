// Boolean polynomials on their way from PolyBoRi's decision diagrams to ours, and on to Singular.
#pragma once

#include "boolean/polynomials.hpp"
#include "singular_layout.hpp"

namespace ssg {

class Diagrams {
 public:
  // The arguments are what Sage gives as the addresses of the roots of 0, 1 and the variables.
  // Throws std::runtime_error unless such nodes are found there.
  Diagrams(size_t zero, size_t one, const std::vector<size_t>& variables);

  // The polynomial with this root. Its variables are numbered as they were given.
  boolean::Id read(size_t root, boolean::Forest& forest) const;

  // A polynomial of the forest in a ring over GF(2), where each variable has one of the positions.
  static Term* lifted(const boolean::Forest& forest, boolean::Id f, const RingLayout& cover,
                      const std::vector<u32>& positions);

 private:
  // DdNode, which means what a node of our polynomials does.
  struct Node {
    u32 index, references;
    const Node *next, *with, *without;
  };

  const Node *zero_, *one_;
  std::vector<u32> variables_;  // by index
};

}  // namespace ssg
