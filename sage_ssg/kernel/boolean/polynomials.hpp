// Boolean polynomials as decision diagrams. A node is variable * with + without.
//
// So the terms are the paths from the root to the constant one. They are squarefree, and a product
// uses x * x = x. A small diagram can have more terms than fit any memory.
#pragma once

#include "boolean/forest.hpp"

namespace ssg::boolean {

using Monomial = std::vector<u32>;  // its variables

inline Id polynomial(Forest& forest, u32 variable, Id with, Id without) {
  return with == zero ? without : forest.make({variable, with, without});
}

// The node of f, as if `variable` were at its top. No variable of f may come before that.
inline Node parts(const Forest& forest, Id f, u32 variable) {
  return forest[f].variable == variable ? forest[f] : Node{variable, zero, f};
}

Id sum(Forest& forest, Id f, Id g);
Id product(Forest& forest, Id f, Id g);
Id sum_of(Forest& forest, std::vector<Monomial> terms);
// The same as `polynomial`, for branches with any variables.
Id joined(Forest& forest, u32 variable, Id with, Id without);

// Calls visit(monomial) for each term, by descending lex.
template <class Visit>
void for_each_term(const Forest& forest, Id f, Visit&& visit) {
  Monomial variables;
  for (std::vector<Id> rests;; f = rests.back(), rests.pop_back(), variables.pop_back()) {
    for (; f > one; f = forest[f].with) {
      variables.push_back(forest[f].variable);
      rests.push_back(forest[f].without);
    }
    if (f == one) visit(variables);
    if (rests.empty()) return;
  }
}

bool is_linear(const Forest& forest, Id f);
Monomial variables_of(Forest& forest, Id f);

// Rules by which polynomials are rewritten: values of variables, and divisors.
class Rules {
 public:
  explicit Rules(Forest& forest) : forest_(forest) {}

  // The value has only later variables, which may have values too.
  void define(u32 variable, Id value);
  // The lead is the polynomial's greatest term in some term order, the same for all divisors.
  void add_divisor(Id lead, Id polynomial);
  // What is left of f when no rule applies. No divisor may have a variable with a value.
  Id reduced(Id f);

 private:
  Id substituted(Id f);
  // The terms of f that none of the leads divides.
  Id standard(Id f, Id leads);
  // One of the leads that divides the first term of f, or else zero.
  Id divisor(Id f, Id leads);
  // The terms of f that the monomial divides, each divided by it.
  Id quotient(Id f, Id monomial);

  Forest& forest_;
  Vec<Id> values_;
  // What is remembered of `substituted` holds for one epoch, and has no variable before the first.
  u32 epoch_ = 0, first_ = none;
  Id leads_ = zero;
  Map<Id, Id> divisors_;  // by lead
};

}  // namespace ssg::boolean
