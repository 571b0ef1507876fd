// The module _kernel: its errors, its libraries, and the functions that need no job.
#include <dlfcn.h>

#include <bit>

#include "monomials/independent.hpp"
#include "objects.hpp"
#include "rational/counting.hpp"
#include "rational/subdivision.hpp"
#include "tasks/exhaustion.hpp"

namespace ssg {

void* library_of(const char* module) {
  const nb::object path = nb::module_::import_(module).attr("__file__");
  const nb::bytes name(nb::module_::import_("os").attr("fsencode")(path));
  if (void* const handle = dlopen(name.c_str(), RTLD_LAZY)) return handle;
  throw std::runtime_error(std::string(module) + " is not a loaded library");
}

// A capsule's name is the C signature of its function.
void* exported(const char* module, const char* name, std::string_view ending) {
  const nb::object all = nb::getattr(nb::module_::import_(module), "__pyx_capi__", nb::dict());
  if (nb::capsule capsule; nb::try_cast(all.attr("get")(name), capsule))
    if (std::string_view(capsule.name()).ends_with(ending)) return capsule.data();
  throw std::runtime_error(std::string(module) + " does not export " + name + " as expected");
}

const Gmp& gmp() {
  static const Gmp* loaded;  // an initialiser would hold a lock while Python runs
  return *(loaded ? loaded : loaded = new Gmp(library_of("sage.rings.integer")));
}

const Loops& chosen_loops() {
  const char* const name = std::getenv("SAGE_SSG_SIMD");
  std::string known;
  for (const Loops* const* loops = available_loops(); *loops; ++loops) {
    if (!name || !*name || std::string_view(name) == (*loops)->name) return **loops;
    known += (known.empty() ? "" : ", ") + std::string((*loops)->name);
  }
  throw std::invalid_argument("SAGE_SSG_SIMD is '" + (name + ("'; this processor runs " + known)));
}

namespace {

// nanobind knows the other errors of the standard library.
void translate(const std::exception_ptr& thrown, void*) try {
  std::rethrow_exception(thrown);
} catch (const MemoryLimitExceeded&) {
  PyErr_SetString(PyExc_MemoryError, "the computation needs more memory than memory_limit allows");
} catch (const std::bad_alloc&) {
  PyErr_SetString(PyExc_MemoryError, "the system has no more memory for the computation");
} catch (const std::length_error&) {
  PyErr_SetString(PyExc_MemoryError, "the computation needs an array larger than memory");
} catch (const std::bad_cast&) {
  PyErr_SetString(PyExc_TypeError, "the kernel was given a value of another type");
} catch (const NotAUnit& pivot) {
  try {
    const nb::object factor = integer_of(view(pivot.divisor.data(), pivot.divisor.size()));
    const nb::object error = nb::module_::import_("sage_ssg.errors").attr("not_a_unit")(factor);
    PyErr_SetObject(PyExc_ZeroDivisionError, error.ptr());
  } catch (nb::python_error& interrupt) {
    interrupt.restore();
  }
}

// The nonzero exponents of monomials in so many variables.
System monomials_of(nb::handle exponents, size_t variables) {
  Input input;
  for (nb::handle monomial : exponents) {
    const auto own = read<std::vector<u64>>(monomial);
    if (own.size() != variables || std::ranges::count(own, 0) == std::ssize(own))
      throw std::invalid_argument("each monomial needs all its exponents, and none may be 1");
    for (size_t v = 0; v < variables; ++v)
      if (own[v]) input.add_power(v, own[v]);
    input.end_term();
  }
  return std::move(input.job.system);
}

nb::object multiplicity_of(nb::handle exponents) {
  const size_t variables = nb::len(nb::object(exponents[0]));
  const System system = monomials_of(exponents, variables);
  u64 top = 0;
  for (size_t i = 1; i < system.powers.size(); i += 2) top = std::max(top, system.powers[i]);
  const Monoid monoid(reverse_lexicographic(std::vector<i64>(variables, 1)),
                      std::max(8u, std::bit_ceil(unsigned(std::bit_width(top)) + 1)));
  WordList generators(monoid.words());
  for (size_t term = 0; term < system.terms(); ++term)
    system.pack_bare(monoid, generators.emplace(), term);
  return integer_of(multiplicity(gmp(), monoid, generators));
}

std::vector<u32> independent_set(nb::handle exponents, size_t variables) {
  const System system = monomials_of(exponents, variables);
  Supports supports(system.terms());
  for (size_t term = 0, i = 0; term < system.terms(); ++term)
    for (; i < system.power_ends[term]; i += 2) supports[term].push_back(u32(system.powers[i]));
  return largest_independent_set(std::move(supports), variables);
}

nb::list subintervals(nb::handle coefficients, size_t precision) {
  const auto integers = read<IntegerList>(coefficients);
  nb::list made;
  for (const Subinterval& part : unlocked([&] { return subdivide(integers, precision); }))
    made.append(nb::make_tuple(part.halves, part.has_one_root));
  return made;
}

nb::bytes zeros_of(unsigned p, size_t variables, nb::handle equations, size_t limit, double tries) {
  const SmallSystem system{p, variables, read<Vec<SmallSystem::Equation>>(equations)};
  const Loops& loops = chosen_loops();
  return bytes_of(unlocked([&] { return try_points(loops, system, limit, tries); }));
}

}  // namespace
}  // namespace ssg

NB_MODULE(_kernel, module) {
  using namespace ssg;
  nb::set_leak_warnings(false);  // Sage's caches keep our objects to the end
  nb::register_exception_translator(translate);
  module.def("simd_variant", [] { return chosen_loops().name; });
  module.def("simd_variants", [] {
    std::vector<std::string> names;
    for (auto* loops = available_loops(); *loops; ++loops) names.push_back((*loops)->name);
    return names;
  });
  module.def("previous_prime", previous_prime);
  module.def("multiplicity", multiplicity_of);
  module.def("independent_set", independent_set);
  module.def("subdivide", subintervals);
  module.def("try_points", zeros_of);
  for (auto bind :
       {bind_scopes, bind_problems, bind_results, bind_replays, bind_layouts, bind_forests})
    bind(module);
}
