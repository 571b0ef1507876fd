#include "layout.hpp"

#include "../singular_terms.hpp"
#include "../term_reader.hpp"

namespace ssg {
namespace {

// A polynomial object should end with its terms and its ring.
void** last_words(nb::handle f) {
  return reinterpret_cast<void**>(reinterpret_cast<char*>(f.ptr()) +
                                  Py_TYPE(f.ptr())->tp_basicsize) -
         2;
}

// Sage counts the references to each ring, under a key whose hash is the ring's address.
bool is_singular_ring(void* address) {
  const auto counts = nb::getattr(nb::module_::import_("sage.libs.singular.ring"),
                                  "ring_refcount_dict", nb::dict());
  for (nb::handle key : nb::builtins()["reversed"](counts))
    if (nb::hash(key) == reinterpret_cast<Py_hash_t>(address)) return true;
  return false;
}

template <class Function>
void import_to(Function*& function, const char* module, const char* name, const char* ending) {
  function = reinterpret_cast<Function*>(exported(module, name, ending));
}

}  // namespace

Layout::Layout(nb::handle ring, nb::handle constants) {
  int (*check)(unsigned long, void*);
  import_to(check, "sage.libs.singular.singular", "overflow_check",
            "int (unsigned long, ip_sring *)");
  import_to(wrap_, "sage.rings.polynomial.multi_polynomial_libsingular", "new_MP",
            "MPolynomialRing_libsingular *, spolyrec *)");
  import_to(add_, "sage.libs.singular.polynomial", "singular_polynomial_add",
            "int (spolyrec **, spolyrec *, spolyrec *, ip_sring *)");
  static const Singular* singular;
  if (!singular) singular = new Singular(library_of("sage.libs.singular.singular"));
  const nb::object zero = ring.attr("zero")();
  element_type_ = nb::borrow(zero.type()), ring_ = last_words(zero)[1];
  if (!is_singular_ring(ring_) || terms(zero))
    throw std::runtime_error("Sage's polynomials do not end with their ring");
  Term* const term = singular->term_of(1, ring_);
  const nb::object one = wrap(ring, term), field = ring.attr("base_ring")(),
                   gens = ring.attr("gens")();
  if (terms(one) != term)
    throw std::runtime_error("Sage's polynomials do not hold their terms before their ring");
  for (; check(limit, ring_) < 0; limit /= 2, PyErr_Clear())
    if (!PyErr_ExceptionMatches(PyExc_OverflowError)) throw nb::python_error();

  nb::list kept;
  const auto sample = [&](nb::object f) { return kept.append(f), terms(f); };
  Samples samples;
  for (nb::handle x : gens) {
    samples.exponents.push_back(37 + 7 * samples.variables.size() % 211);
    samples.variables.push_back(terms(x));
  }
  samples.one = term, samples.binomial = sample(gens[0] + one);
  samples.probe = sample(ring.attr("monomial")(*nb::cast(samples.exponents)));
  for (nb::handle pair : constants) {
    const nb::object n = pair[0], d = pair[1];
    samples.constants.push_back(sample(ring(d > nb::int_(1) ? field(n) / d : field(n))));
    with_integer(n, [&](const Mpz& value) { samples.numerators.push(value); });
    with_integer(d, [&](const Mpz& value) { samples.denominators.push(value); });
  }
  layout_.emplace(*singular, gmp(), ring_, samples, limit);
}

Term* Layout::terms(nb::handle polynomial) const {
  if (!polynomial.type().is(element_type_) || last_words(polynomial)[1] != ring_)
    throw std::runtime_error("the polynomial is of another ring");
  return static_cast<Term*>(last_words(polynomial)[0]);
}

Term* Layout::copy_of(nb::handle polynomial) const {
  Term* copy = nullptr;
  return add_(&copy, terms(polynomial), nullptr, ring_), copy;
}

nb::object Layout::wrap(nb::handle ring, Term* terms) const {
  if (PyObject* const made = wrap_(ring.ptr(), terms)) return nb::steal(made);
  throw nb::python_error();
}

namespace {

// How an outer ring holds its coefficients as polynomials of an inner one.
struct Nesting : NestedLayout {
  Nesting(const Layout& outer, const Layout& inner, nb::handle constant, nb::handle numerator,
          nb::handle denominator, unsigned digit_bits)
      : NestedLayout(*outer, *inner, outer.terms(constant), quotient(inner, numerator, denominator),
                     digit_bits),
        outer(outer),
        twin(inner),
        inner_ring(numerator.attr("parent")()) {}

  static Quotient quotient(const Layout& inner, nb::handle numerator, nb::handle denominator) {
    return {inner.terms(numerator), denominator.is_none() ? nullptr : inner.terms(denominator)};
  }

  nb::list fractions(nb::handle polynomial) const {
    const auto copy = [&](const Term* f) {
      return f ? twin.wrap(inner_ring, inner_copy(f)) : nb::none();
    };
    nb::list found;
    for (const Term* term = outer.terms(polynomial); term; term = term->next, check_signals()) {
      const auto [top, below] = coefficient_of(term);
      found.append(nb::make_tuple(nb::tuple(nb::cast(exponents_of(term))), copy(top), copy(below)));
    }
    return found;
  }

  nb::object joined(nb::handle ring, nb::handle fractions) const {
    Term* head = nullptr;
    try {
      for (nb::handle f : fractions) {
        Term* const made = term(read<std::vector<u64>>(f[0]), quotient(twin, f[1], f[2]));
        made->next = std::exchange(head, made), check_signals();
      }
    } catch (...) {
      outer.wrap(ring, head);  // which frees them
      throw;
    }
    return outer.wrap(ring, sorted(head));
  }

  const Layout &outer, &twin;
  nb::object inner_ring, layouts = nb::make_tuple(nb::find(outer), nb::find(twin));
};

nb::list moved(const Layout& layout, nb::handle ring, nb::handle polynomials, const Layout& source,
               nb::handle positions, nb::handle weights, nb::handle scales) {
  std::vector<u32> places;
  for (nb::handle i : positions) places.push_back(i.is_none() ? none : read<u32>(i));
  const auto degrees = read<std::vector<u64>>(weights);
  const auto fractions = read<RingLayout::Scales>(scales);
  nb::list copies;
  for (nb::handle f : polynomials) {
    check_signals();
    copies.append(
        layout.wrap(ring, layout->moved(source.terms(f), *source, places, degrees, fractions)));
  }
  return copies;
}

nb::list supports(const Layout& layout, nb::handle polynomial) {
  nb::list found;
  for (const Term* term = layout.terms(polynomial); term; term = term->next)
    found.append(layout->variables_in(term));
  return found;
}

void read_rows(const Layout& layout, nb::handle rows, Problem& problem, const Nesting* nesting,
               nb::handle plainly) {
  const Field* const field = problem.input.domain.finite;
  TermReader reader(*layout, nesting, field ? field->limbs : 0, problem.input);
  std::vector<std::pair<u32, const Term*>> parts;
  for (nb::handle row : rows) {
    const bool is_vector = PyList_CheckExact(row.ptr());
    parts.assign(!is_vector, {0, is_vector ? nullptr : layout.terms(row)});
    for (nb::handle part : is_vector ? nb::borrow(row) : nb::tuple())
      parts.emplace_back(read<u32>(part[0]), layout.terms(part[1]));
    if (!std::ranges::all_of(parts, [&](auto& part) { return reader.can_read(part.second); })) {
      plainly(row, nb::find(problem));
      continue;
    }
    for (const auto& [position, f] : parts) reader.read_part(f, position);
    reader.end_element();
  }
}

nb::list write(const Layout& layout, nb::handle ring, const Result& result, const Nesting* nesting,
               nb::handle constant, bool is_sorted, bool primitive) {
  nb::list polynomials, parts;
  const auto make = [&](const Mpz& code) { return layout.copy_of(constant(integer_of(code))); };
  const auto take = [&](u32 position, Term* terms) {
    if (!result.is_module()) return polynomials.append(layout.wrap(ring, terms));
    if (!position) polynomials.append(parts = nb::list());
    if (terms) parts.append(nb::make_tuple(position, layout.wrap(ring, terms)));
  };
  TermWriter(*layout, nesting, result, is_sorted, primitive, make).write_all(take);
  return polynomials;
}

}  // namespace

void bind_layouts(nb::module_& module) {
  const auto any = nb::arg();
  const auto optional = any.none();
  nb::class_<Nesting>(module, "Nesting")
      .def(nb::init<Layout&, Layout&, nb::handle, nb::handle, nb::handle, unsigned>(), any, any,
           any, any, optional, any)
      .def("fractions", &Nesting::fractions)
      .def("joined", &Nesting::joined);
  nb::class_<Layout>(module, "Layout")
      .def(nb::init<nb::handle, nb::handle>())
      .def_ro("limit", &Layout::limit)
      .def_prop_ro("knows_numbers", [](Layout& l) { return l->knows_numbers(); })
      .def("rebuilt",
           [](Layout& l, nb::handle f) {
             return l.wrap(f.attr("parent")(), l->rebuilt(l.terms(f)));
           })
      .def("moved", moved)
      .def("supports", supports)
      .def("read", read_rows, any, any, optional, any)
      .def("write", write, any, any, optional, optional, any, any);
}

}  // namespace ssg
