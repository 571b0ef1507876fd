// Fields, orders and jobs on their way into the kernel, and the ways to solve one in a single call.
#include "fields/composite.hpp"
#include "integers/strong.hpp"
#include "objects.hpp"

namespace ssg {
namespace {

using namespace nb::literals;

void make_field_object(FieldObject* made, nb::int_ p, nb::tuple modulus, bool composite) {
  if (p < nb::int_(2)) throw std::invalid_argument("a modulus must be at least 2");
  std::vector<u64> words = words_of(p), lower;
  for (nb::handle c : modulus)
    for (const u64 word : words_of(c, words.size())) lower.push_back(word);
  new (made) FieldObject{composite ? make_integers_modulo(words, chosen_loops())
                                   : make_field(words, lower, chosen_loops()),
                         nb::make_tuple(p, modulus, composite)};
}

void make_order(OrderObject* made, nb::object rows, nb::object degrees, nb::object positions,
                bool has_cofactors, u64 corner) {
  std::vector<WeightRow> weights;
  for (nb::handle row : rows) {
    weights.emplace_back();
    for (const auto [v, weight] : nb::cast<nb::dict>(row))
      if (i64& w = weights.back().emplace_back(nb::cast<u32>(v), 0).second;
          !nb::try_cast(weight, w) || w == std::numeric_limits<i64>::min())
        throw std::overflow_error("the weights of the term order do not fit 63 bits");
  }
  std::vector<Position> basis;
  for (nb::handle pair : positions) basis.push_back({read<u64>(pair[0]), read<u32>(pair[1])});
  new (made) OrderObject{{weights, read<std::vector<i64>>(degrees), basis, has_cofactors, corner},
                         rows,
                         degrees,
                         positions};
}

// The task is one of the records of job.py.
Task task_of(nb::handle task) {
  const std::string kind = nb::str(task.type().attr("__name__")).c_str();
  const auto number = [&](int i) { return read<u64>(task[i]); };
  const auto flag = [&](int i) { return bool(nb::bool_(task[i])); };
  const auto bound = [&](int i) {
    if (task[i].is_none()) return std::numeric_limits<u64>::max();
    return task[i] > nb::int_(u64{1} << 63) ? u64{1} << 63 : number(i);
  };
  if (kind == "FindBasis")
    return FindBasis{Restriction(number(0)), flag(1), flag(2), bound(3), flag(4), flag(6)};
  if (kind == "FindSyzygies") return FindSyzygies{number(0), bound(1)};
  if (kind == "KoszulHomology") return KoszulHomology{read<std::vector<u32>>(task[0]), number(1)};
  if (kind == "FindCofactors") return FindCofactors{number(0)};
  if (kind == "NormalForms") return NormalForms{number(0)};
  if (kind == "MinimalPolynomial") return MinimalPolynomial{number(0), flag(1)};
  if (kind != "FindSignatures") throw nb::type_error("the kernel has no such task");
  const nb::tuple orders = nb::make_tuple("schreyer", "pot", "top", "degree-pot");
  return FindSignatures{ModuleOrder(read<int>(orders.attr("index")(task[0])))};
}

Problem with_job(Problem problem, nb::object job) {
  Job& own = problem.input.job;
  own.task = task_of(job[0]), own.mode = Mode(read<int>(job[1]));
  own.seed = read<std::optional<u64>>(job[2]);
  own.known.claimed = std::holds_alternative<FindBasis>(own.task) && read<bool>(job[0][5]);
  problem.job = job;
  return problem;
}

void make_problem(Problem* made, nb::object field, nb::object order, nb::object job,
                  size_t parameters, nb::object minimal_polynomial) {
  Problem problem{field, order, job, minimal_polynomial};
  problem.input.job.order = nb::cast<OrderObject&>(order).order;
  Domain& domain = problem.input.domain = {nullptr, parameters};
  if (!field.is_none()) domain.finite = nb::cast<FieldObject&>(field).field.get();
  if (!minimal_polynomial.is_none()) domain.degree = nb::len(minimal_polynomial) - 1;
  for (size_t i = 1; i <= domain.degree; ++i) {  // Fujiwara's bound on the roots
    const nb::object bits = minimal_polynomial[domain.degree - i].attr("bit_length")();
    domain.root_bits = std::max(domain.root_bits, 1 + read<double>(bits) / double(i));
  }
  new (made) Problem(with_job(std::move(problem), job));
}

void add(Problem& problem, nb::handle terms) {
  for (nb::handle term : terms) {
    check_signals();
    for (nb::handle pair : term[0]) problem.input.add_power(read<u64>(pair[0]), read<u64>(pair[1]));
    with_integer(term[1], [&](const Mpz& code) { problem.input.end_term(code); });
  }
  problem.input.end_polynomial();
}

void mark_known(Problem& problem, nb::object order, const Result* basis) {
  Job& job = problem.input.job;
  job.known.order = nb::cast<OrderObject&>(order).order, problem.known_order = order;
  basis ? basis->lend_to(problem.input) : void(job.known.count = job.system.size());
}

bool asks_as(const Problem& a, const Problem& b) {
  const auto question = [](const Problem& p) {
    return nb::make_tuple(p.job[0].type(), p.job[0], nb::getattr(p.field, "arguments", p.field),
                          p.minimal_polynomial);
  };
  return a.input.has_terms_of(b.input) && question(a).equal(question(b));
}

// Its pickle is for workers, and is never stored.
nb::tuple state_of(const Problem& p) {
  const auto& [job, words, integers, domain] = p.input;
  return nb::make_tuple(p.field, p.order, p.job, domain.parameters, p.minimal_polynomial,
                        p.known_order, job.known.count, bytes_of(job.system.term_ends),
                        bytes_of(job.system.power_ends), bytes_of(job.system.powers),
                        bytes_of(words), integers_of(integers.numerators));
}

void restore(Problem* made, nb::tuple s) {
  Problem problem = nb::cast<Problem>(nb::type<Problem>()(s[0], s[1], s[2], s[3], s[4]));
  auto& [job, words, integers, domain] = problem.input;
  if (!s[5].is_none()) mark_known(problem, s[5], nullptr);
  job.known.count = read<size_t>(s[6]), job.system.term_ends = read<Words>(s[7]);
  job.system.power_ends = read<Words>(s[8]), job.system.powers = read<Words>(s[9]);
  words = read<Words>(s[10]), integers.numerators = read<IntegerList>(s[11]);
  new (made) Problem(std::move(problem));
}

Result solve_in_field(const Problem& problem) {
  return problem.result(unlocked([&] {
    Workspace workspace(problem.finite_field(), nullptr);
    return Output(solve(workspace, problem.input.job, problem.input.words), workspace);
  }));
}

std::optional<Result> solve_in_fractions(const Problem& problem) {
  auto found = solve_exactly(gmp(), problem.input.job, problem.input.integers);
  return found ? std::optional(problem.result({gmp(), std::move(*found)})) : std::nullopt;
}

// If the first row is the ring's own modulus, that is left out.
Result solve_in_integers(const Problem& problem, bool has_modulus) {
  const IntegerList& integers = problem.input.integers.numerators;
  Tally tally;
  Lifted found = strong_basis(gmp(), problem.input.job, integers, tally);
  if (has_modulus) {
    const Mpz modulus = integers[0], last = found.tails.back()->numerators[0];
    if (!gmp().cmpabs(&modulus, &last))
      found.tails.pop_back(), found.solution.result.polynomials.pop_back();
  }
  return problem.result({gmp(), std::move(found), tally});
}

}  // namespace

void bind_problems(nb::module_& module) {
  nb::class_<FieldObject>(module, "Field")
      .def("__init__", make_field_object)
      .def_ro("arguments", &FieldObject::arguments)
      .def("__reduce__",
           [](FieldObject& f) { return std::pair(nb::type<FieldObject>(), f.arguments); });
  module.attr("BY_POSITION") = Order::by_position, module.attr("BY_BLOCK") = Order::by_block;
  nb::class_<OrderObject>(module, "Order")
      .def("__init__", make_order, "rows"_a, "degrees"_a, "positions"_a = nb::tuple(),
           "has_cofactors"_a = false, "corner"_a = 0)
      .def_ro("rows", &OrderObject::rows)
      .def_ro("degrees", &OrderObject::degrees)
      .def_ro("positions", &OrderObject::positions)
      .def_prop_ro("graded", [](OrderObject& o) { return o.order.graded; })
      .def_prop_ro("corner", [](OrderObject& o) { return o.order.corner; })
      .def("__reduce__", [](OrderObject& o) {
        return std::pair(
            nb::type<OrderObject>(),
            nb::make_tuple(o.rows, o.degrees, o.positions, o.order.has_cofactors, o.order.corner));
      });
  nb::class_<Problem>(module, "Problem")
      .def("__init__", make_problem, "field"_a.none(), "order"_a, "job"_a, "parameters"_a = 0,
           "minimal_polynomial"_a = nb::none())
      .def_ro("job", &Problem::job)
      .def_ro("minimal_polynomial", &Problem::minimal_polynomial)
      .def_prop_ro("parameters", [](Problem& p) { return p.input.domain.parameters; })
      .def_prop_ro("is_finite", [](Problem& p) { return !p.field.is_none(); })
      .def("has_parameters", [](Problem& p) { return p.input.has_parameters(); })
      .def("add", add)
      .def("add_result",
           [](Problem& p, const Result& result, nb::handle positions, u32 name, i64 divisor) {
             result.add_to(p.input, read<std::vector<u32>>(positions), name, u32(divisor));
           })
      .def("mark_known", mark_known, "order"_a, "basis"_a = nb::none())
      .def("reduce",
           [](Problem& p, FieldObject& field, u64 prime) {
             return p.input.reduce(gmp(), *field.field, prime) && (p.field = nb::find(field), true);
           })
      .def("changed", with_job)
      .def("asks_as", asks_as)
      .def("__getstate__", state_of)
      .def("__setstate__", restore)
      .def("solve", solve_in_field)
      .def("solve_exactly", solve_in_fractions)
      .def("solve_over_integers", solve_in_integers);
}

}  // namespace ssg
