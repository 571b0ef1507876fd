// One job over one finite field, from the input to the result, by whichever route it takes.
#pragma once

#include <optional>
#include <string>

#include "basis/labelled.hpp"
#include "basis/system.hpp"

namespace ssg {

enum class Task {
  basis,       // the reduced basis
  signatures,  // the minimal signature basis
  syzygies,    // with Koszul's, generators of all; needs cofactors
  lift,        // normal forms of the last `targets` polynomials; needs cofactors
};

struct Job {
  Task task = Task::basis;
  Order order;  // of the ring
  System system;
  u64 degree_bound = std::numeric_limits<u64>::max();  // for homogeneous generators only
  ModuleOrder module_order = ModuleOrder::schreyer;
  // The system is in the variables of with_cofactors, and the order is graded unless signatures are
  // wanted. Each target is the tail of a polynomial whose lead is the square of the mark.
  bool cofactors = false;
  size_t targets = 0;
  bool indirect = false;  // no try in an order that is not graded
  bool homogenised =
      false;              // likewise, and the first rounds have one more variable: no degree falls
  bool plain = false;     // a basis by plain rounds alone
  bool provable = false;  // the stages are kept for a proof, which needs plain rounds

  bool allows_signatures() const { return !plain && !provable; }
};

// The signature t e_i.
struct SignatureTerm {
  u32 index;
  std::vector<u64> exponents;
  bool operator==(const SignatureTerm&) const = default;
};

// The stages of a basis, as a proof needs them.
struct Stages {
  Polynomials generators;
  Basis found;                     // by the first rounds; in the same monoid as the generators
  u32 fall = none;                 // the polynomials with ids from here on came after a degree fell
  std::optional<Basis> reduced;    // `found`, if a change of order followed
  std::optional<Basis> converted;  // what the change of order gave
  u32 ids = none;                  // the first rounds' polynomials have ids below this
};

struct Solution {
  Basis result;
  std::string route;
  bool handed_over = false;  // from signature rounds to plain ones
  bool direct = false;       // in an order that is not graded, with no change of order
  bool tails_only = false;   // the leading terms are mere marks
  // For Task::signatures. With cofactors, the syzygies that were reduced follow the elements.
  std::vector<SignatureTerm> signatures, syzygy_signatures;
  Stages stages;  // if the job is provable
};

Solution solve(Workspace& workspace, const Job& job, const Coefficients& coefficients);

}  // namespace ssg
