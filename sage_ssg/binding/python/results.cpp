// What a job gave, as Python's plain values.
#include "objects.hpp"

namespace ssg {
namespace {

nb::object exponents_of(const Monoid& monoid, Monomial m, size_t count) {
  std::vector<u64> exponents(count);
  monoid.for_each_power(m, [&](u32 v, u64 e) { v < count && (exponents[v] = e); });
  return nb::tuple(nb::cast(exponents));
}

template <class Item>
auto for_each_lead(Item item) {
  return [=](const Result& result) {
    nb::list made;
    for (size_t i = 0; i < result.size(); ++i) made.append(item(result, result[i].lead()));
    return made;
  };
}

nb::list take(const Result& result, size_t i, bool primitive) {
  const Monoid& monoid = result.monoid();
  nb::list terms;
  result.take(i, primitive, [&](u32 place, const Mpz& numerator, const Mpz& denominator) {
    const Monomial m = place == none ? result[i].lead() : result[i].support->tail[place];
    terms.append(nb::make_tuple(monoid.position(m), exponents_of(monoid, m, monoid.variables()),
                                integer_of(numerator), integer_of(denominator)));
    check_signals();
  });
  return terms;
}

nb::list listed(const std::vector<SignatureTerm>& signatures) {
  nb::list made;
  for (const auto& [index, exponents] : signatures)
    made.append(nb::make_tuple(nb::tuple(nb::cast(exponents)), index));
  return made;
}

}  // namespace

void bind_results(nb::module_& module) {
  nb::class_<Result>(module, "Result")
      .def_prop_ro("route", [](Result& r) { return r.solution.route; })
      .def_prop_ro("direct", [](Result& r) { return r.solution.direct; })
      .def_prop_ro("numbers", [](Result& r) { return r.solution.numbers; })
      .def_prop_ro(
          "counts",
          [](Result& r) { return std::pair(r.tally.elements_added, r.tally.zero_reductions); })
      .def_prop_ro("signatures",
                   [](Result& r) {
                     return std::pair(listed(r.solution.signatures),
                                      listed(r.solution.syzygy_signatures));
                   })
      .def_prop_ro("has_parameters", [](Result& r) { return r.variables() > r.own_variables; })
      .def_prop_ro("is_finite", &Result::is_over_a_finite_field)
      .def_prop_ro("is_module", &Result::is_module)
      .def("__len__", &Result::size)
      .def("__bool__", [](Result&) { return true; })
      .def("terms", &Result::terms)
      .def("leads", for_each_lead([](auto& r, Monomial m) {
             return exponents_of(r.monoid(), m, r.own_variables);
           }))
      .def("lead_positions",
           for_each_lead([](auto& r, Monomial m) { return r.monoid().position(m); }))
      .def("hilbert_numerator",
           [](Result& r) {
             nb::dict made;
             for (const auto& [degree, c] :
                  hilbert_numerator(r.monoid(), r.solution.result.polynomials))
               made[nb::int_(degree)] = i64(c);
             return made;
           })
      .def("forget_positions", &Result::forget_positions)
      .def("over_the_field",
           [](Result& r, size_t parameters, bool is_algebraic) {
             r.own_variables -= parameters;
             if (is_algebraic) r.drop_multiples_of_last();
           })
      .def("tail",
           [](Result& r, size_t i) {
             const Fractions tail = r.tail(i);
             return std::pair(integers_of(tail.numerators), integer_of(tail.denominator()));
           })
      .def("tails_at",
           [](Result& r, nb::handle code) {
             return integers_of(r.tails_at(words_of(code, r.limbs())));
           })
      .def("take", take);
}

}  // namespace ssg
