// The objects that several parts of the module share. _kernel.pyi lists what Python sees of them.
//
// The long methods release the interpreter's lock, unless they make big integers: Sage's GMP
// allocates through cysignals, whose counters are not safe against a second thread.
#pragma once

#include "../output.hpp"
#include "values.hpp"

namespace ssg {

// The inner loops that SAGE_SSG_SIMD names, or else the best.
const Loops& chosen_loops();

// `arguments` are those from which it was made.
struct FieldObject {
  std::unique_ptr<Field> field;
  nb::object arguments;
};

struct OrderObject {
  Order order;
  nb::object rows, degrees, positions;
};

// An output, whose variables beyond its own are the generators of a field.
struct Result : Output {
  nb::object field;
  size_t own_variables;
};

struct Problem {
  nb::object field, order, job, minimal_polynomial, known_order = nb::none();
  Input input = {};

  const Field& finite_field() const {
    if (input.domain.finite) return *input.domain.finite;
    throw std::invalid_argument("this step needs a problem over a finite field");
  }
  Result result(Output output) const {
    return {std::move(output), field, input.job.order.variables()};
  }
};

// What a compiled module of Sage's exports under a name, if its C signature has this ending.
void* exported(const char* module, const char* name, std::string_view ending);

void bind_scopes(nb::module_& module);
void bind_problems(nb::module_& module);
void bind_results(nb::module_& module);
void bind_replays(nb::module_& module);
void bind_layouts(nb::module_& module);
void bind_forests(nb::module_& module);

}  // namespace ssg
