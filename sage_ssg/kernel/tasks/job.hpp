// What the kernel is asked, and what it answers. binding/job.py mirrors the tasks and the enums.
#pragma once

#include <optional>
#include <string>
#include <variant>

#include "basis/labelled.hpp"
#include "basis/system.hpp"

namespace ssg {

// Which of the routes of tasks/basis.cpp may be taken.
enum class Restriction {
  any_route,
  graded_only,  // no run in an order that is not graded
  homogenised,  // likewise, and the first rounds have one more variable, so no degree falls
  given_only,   // no rounds at all: if the claimed basis is none, the result is empty
};

// The reduced basis.
struct FindBasis {
  Restriction restriction = Restriction::any_route;
  bool any_order = false;   // the one for degrevlex will do, if that is found first
  bool eliminates = false;  // only the elements to which the order's first row gives no weight
  u64 degree_bound = std::numeric_limits<u64>::max();  // for homogeneous generators only
  // A proof need only show that the result is a basis, of an ideal that holds the generators.
  bool may_be_larger = false;
  // Over GF(2), for squarefree generators: each variable equals its square. The result has those of
  // these rules that it needs to be a basis in the ring of all polynomials.
  bool is_boolean = false;

  bool is_truncated() const { return degree_bound != std::numeric_limits<u64>::max(); }
};

// The minimal signature basis, with cofactors if the order has positions for them.
struct FindSignatures {
  ModuleOrder module_order = ModuleOrder::schreyer;
};

// Minimal generators of the syzygies of homogeneous rows, up to a degree. The order has cofactor
// positions, whose shifts are the degrees of their rows. For an ideal, the system ends in Koszul's
// syzygies.
struct FindSyzygies {
  size_t koszuls;
  u64 degree_bound;
};

// Graded Betti numbers: see tasks/koszul.hpp.
struct KoszulHomology {
  std::vector<u32> variables;
  u64 top_degree;
};

// The normal forms of the system's last polynomials, the targets, modulo the others' ideal. The
// order is graded and has cofactors, and each target's lead is a term of block 2. The rounds end as
// soon as they reduce every target to cofactors, which keeps their degrees low.
struct FindCofactors {
  size_t targets;
};

// The same modulo the known basis, without cofactors. The targets' leads differ.
struct NormalForms {
  size_t targets;
};

// In dimension zero, a variable's minimal polynomial and more: see tasks/univariate.hpp.
struct MinimalPolynomial {
  size_t variable;
  bool rational;  // as a rational univariate representation
};

using Task = std::variant<FindBasis, FindSignatures, FindSyzygies, KoszulHomology, FindCofactors,
                          NormalForms, MinimalPolynomial>;

// What kind of rounds a basis is found by.
enum class Mode {
  signatures,  // signature rounds, for as long as they pay
  plain,       // plain rounds alone
  provable,    // plain rounds, whose stages are kept for a proof
};

// A reduced basis from which a job starts. Either it is `held`, with coefficients in the
// workspace's own field, or it is the first `count` polynomials of the job's system.
struct Known {
  Order order;  // for which it is a basis; if graded, other orders are reached by way of it
  size_t count = 0;
  Basis held;
  bool claimed = false;  // it may be no basis at all, and then counts as generators

  size_t size() const { return count + held.polynomials.size(); }
};

struct Job {
  Task task;
  Mode mode = Mode::signatures;
  Order order;
  Known known;
  System system;            // any known polynomials, then the generators, then any targets
  std::optional<u64> seed;  // if there is one, steps may rest on chance

  bool provable() const { return mode == Mode::provable; }
  // How the task's basis is found. Tasks that only start with one take the defaults.
  FindBasis search() const {
    return std::holds_alternative<FindBasis>(task) ? std::get<FindBasis>(task) : FindBasis();
  }
};

// Throws std::invalid_argument unless the job is well formed, with so many coefficients. Its terms
// may have some parameters as further variables.
void check(const Job& job, size_t coefficients, size_t parameters = 0);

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
  // For FindSignatures. With cofactors, the syzygies that were reduced follow the elements.
  std::vector<SignatureTerm> signatures, syzygy_signatures;
  std::vector<u64> numbers;  // for KoszulHomology
  Stages stages;             // if the job is provable
};

}  // namespace ssg
