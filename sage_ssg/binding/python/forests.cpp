// Boolean polynomials and sets of points, as decision diagrams that are known by their numbers.
#include "../boolean_terms.hpp"
#include "boolean/sets.hpp"
#include "layout.hpp"

namespace ssg {
namespace {

using boolean::Id;

struct Forest : boolean::Forest {
  Forest() = default;
  Forest(const Forest&) = delete;
  Id checked(Id f) const { return f < size() ? f : throw std::out_of_range("no such diagram"); }
  boolean::Rules rules{*this};
};

// The hash of a navigator should be the address of its node.
size_t root_of(nb::handle polynomial) { return size_t(nb::hash(polynomial.attr("navigation")())); }

}  // namespace

void bind_forests(nb::module_& module) {
  nb::class_<Forest>(module, "Forest")
      .def(nb::init())
      .def("__len__", &Forest::size)
      .def("node",
           [](Forest& s, Id f) {
             return nb::make_tuple(s[s.checked(f)].variable, s[f].with, s[f].without);
           })
      .def("nodes_of",
           [](Forest& s, nb::handle given) {
             const auto roots = read<std::vector<Id>>(given);
             for (const Id f : roots) s.checked(f);
             return s.nodes_of(roots);
           })
      .def("copy",
           [](Forest& s, const Forest& from, Id f) { return s.copy(from, from.checked(f)); })
      .def("sum", [](Forest& s, Id f, Id g) { return sum(s, s.checked(f), s.checked(g)); })
      .def("sum_of",
           [](Forest& s, nb::handle terms) {
             return sum_of(s, read<std::vector<boolean::Monomial>>(terms));
           })
      .def("is_linear", [](Forest& s, Id f) { return is_linear(s, s.checked(f)); })
      .def("variables_of", [](Forest& s, Id f) { return variables_of(s, s.checked(f)); })
      .def("define",
           [](Forest& s, u32 variable, Id value) {
             if (s[s.checked(value)].variable <= variable)
               throw std::invalid_argument("a value must have only later variables");
             s.rules.define(variable, value);
           })
      .def("add_divisor",
           [](Forest& s, Id m, Id f) { s.rules.add_divisor(s.checked(m), s.checked(f)); })
      .def("reduced", [](Forest& s, Id f) { return s.rules.reduced(s.checked(f)); })
      .def("zeros", [](Forest& s, Id f, Id set) { return zeros(s, s.checked(f), s.checked(set)); })
      .def("set_of",
           [](Forest& s, nb::handle given, nb::handle points) {
             const auto variables = read<std::vector<u32>>(given);
             Id set = boolean::zero;
             for (nb::handle point : points) {
               const auto values = read<std::vector<u8>>(point);
               if (values.size() != variables.size() || !std::ranges::is_sorted(variables))
                 throw std::invalid_argument("a point needs a value for each ascending variable");
               set = with_point(s, set, variables, values.data());
             }
             return set;
           })
      .def("vanishing", [](Forest& s, Id set) { return vanishing(s, s.checked(set)); })
      .def("lifted",
           [](Forest& s, Id f, nb::handle cover, const Layout& layout, nb::handle places) {
             return layout.wrap(
                 cover, Diagrams::lifted(s, s.checked(f), *layout, read<std::vector<u32>>(places)));
           });
  nb::class_<Diagrams>(module, "Diagrams")
      .def("__init__",
           [](Diagrams* made, nb::handle ring, nb::handle variables) {
             std::vector<size_t> roots;
             for (nb::handle x : variables) roots.push_back(root_of(x));
             new (made) Diagrams(root_of(ring.attr("zero")()), root_of(ring.attr("one")()), roots);
           })
      .def("read",
           [](Diagrams& d, nb::handle f, Forest& forest) { return d.read(root_of(f), forest); });
}

}  // namespace ssg
