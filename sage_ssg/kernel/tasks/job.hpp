// What the kernel is asked, and what it answers. binding/job.py mirrors the enums.
#pragma once

#include <optional>
#include <string>

#include "basis/labelled.hpp"
#include "basis/system.hpp"

namespace ssg {

enum class Task {
  basis,            // the reduced basis
  signatures,       // the minimal signature basis
  syzygies,         // with Koszul's, generators of all; needs cofactors
  lift,             // the targets' normal forms modulo the generators' ideal; needs cofactors
  normal_forms,     // the targets' normal forms modulo the known basis
  any_basis,        // the reduced basis, or the one for degrevlex if that is found first
  shape,            // in dimension zero: a variable's minimal polynomial; see tasks/univariate.hpp
  parametrization,  // likewise, as a rational univariate representation
};

// Which of the routes of tasks/basis.cpp may be taken.
enum class Route {
  automatic,    // all
  graded_only,  // no run in an order that is not graded
  homogenised,  // likewise, and the first rounds have one more variable, so no degree falls
};

// What kind of rounds a basis is found by.
enum class Mode {
  signatures,  // signature rounds, for as long as they pay
  plain,       // plain rounds alone
  provable,    // plain rounds, whose stages are kept for a proof
};

// A reduced basis from which a job starts. Either it is `held`, with coefficients in the
// workspace's own field, or it is the first `count` polynomials of the job's system.
struct Known {
  Order order;  // for which it is a basis
  size_t count = 0;
  Basis held;
  bool claimed = false;  // it may be no basis at all, and then counts as generators

  size_t size() const { return count + held.polynomials.size(); }
};

struct Job {
  Task task = Task::basis;
  Route route = Route::automatic;
  Mode mode = Mode::signatures;
  Order order;  // of the ring
  Known known;
  System system;  // any known polynomials, then the generators, then the targets
  // A target is the tail of a polynomial whose lead is a mere mark, above every term of any target.
  // With cofactors that is the square of their mark; otherwise the marks differ.
  size_t targets = 0;
  // The order eliminates so many first variables, and the elements that have them are left out.
  size_t eliminated = 0;
  u64 degree_bound = std::numeric_limits<u64>::max();  // for homogeneous generators only
  ModuleOrder module_order = ModuleOrder::schreyer;
  // The system is in the variables of with_cofactors, and the order is graded unless signatures are
  // wanted.
  bool cofactors = false;
  size_t variable = 0;      // whose minimal polynomial is wanted
  std::optional<u64> seed;  // if there is one, steps may rest on chance

  bool provable() const { return mode == Mode::provable; }
  bool is_truncated() const { return degree_bound != std::numeric_limits<u64>::max(); }
};

// The signature t e_i.
struct SignatureTerm {
  u32 index;
  std::vector<u64> exponents;
  bool operator==(const SignatureTerm&) const = default;
};

// The stages of a basis, as a proof needs them.
struct Stages {
  Polynomials generators;          // with the known polynomials
  Basis found;                     // by the first rounds; in the same monoid as the generators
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

}  // namespace ssg
