#include "tasks/univariate.hpp"

#include <numeric>

#include "orders/chains.hpp"
#include "tasks/basis.hpp"

namespace ssg {
namespace {

// The derivative of t^degree - top, as a row that descends from t^(degree - 1).
Buffer derivative(const Field& field, const Univariate& found) {
  const size_t n = found.degree;
  Buffer result = padded_row(field, n + 1), minus_k = field.row(1), entry = field.row(1);
  for (size_t k = 1; k <= n; ++k) {
    field.add_multiple(minus_k.data(), field.one(), field.minus_one(), 1);
    field.copy(entry.data(), 0, k < n ? found.top.data() : field.minus_one(),
               k < n ? n - 1 - k : 0);
    field.scale(entry.data(), minus_k.data(), 1);
    field.copy(result.data(), n - k, entry.data(), 0);
  }
  return result;
}

// Over the rationals, x f' has coefficients about as long as those of f, and x itself has ones that
// are longer by a factor of the degree. The products are combinations of the rows t^k f' modulo f.
void multiply_by_derivative(const Field& field, Univariate& found) {
  const size_t n = found.degree;
  Vec<Buffer> products;
  Vec<u8*> factors, targets;
  for (Buffer& row : found.variables) {
    factors.push_back(row.data());
    targets.push_back(products.emplace_back(padded_row(field, n + 1)).data());
  }
  Vec<u32> shift(n);  // its last entry is the spare zero
  std::iota(shift.begin(), shift.end(), 1);
  Buffer multiple = derivative(field, found);
  for (size_t k = 0; k < n; checkpoint()) {
    Vec<Buffer> batch;
    Vec<u8*> sources;
    Vec<u32> places;
    for (; k < n && batch.size() < 2 * max_batch; ++k) {
      Buffer next = padded_row(field, n + 1), highest = field.row(1);
      field.gather(next.data(), multiple.data(), shift.data(), n);
      field.copy(highest.data(), 0, multiple.data(), 0);
      field.add_multiple(next.data(), found.top.data(), highest.data(), n);
      sources.push_back(batch.emplace_back(std::exchange(multiple, std::move(next))).data());
      places.push_back(u32(n - 1 - k));
    }
    Factors(field, factors, places).add_products(targets, sources, n);
  }
  found.variables = std::move(products);
}

struct Rows {
  size_t length;
  Vec<Buffer> rows;
};

Rows rows_of(Quotient& quotient, const MinimalPolynomial& task) {
  Univariate found = in_powers_of(quotient, u32(task.variable));
  if (task.rational && !found.variables.empty()) multiply_by_derivative(quotient.field, found);
  found.variables.insert(found.variables.begin(), std::move(found.top));
  return {found.degree, std::move(found.variables)};
}

Basis as_polynomials(Workspace& workspace, const Job& job, size_t variable, Rows found) {
  return with_wide_enough_monoid(workspace, job.order, [&](const auto& monoid) {
    const auto support = make_counted<Support>(monoid->words());
    for (size_t i = 0; i < found.rows.size(); ++i)
      monoid->set_variable(support->leads.emplace(), variable, found.length + i);
    for (size_t k = found.length; k--;) monoid->set_variable(support->tail.emplace(), variable, k);
    Polynomials result;
    for (u32 i = 0; i < found.rows.size(); ++i)
      result.push_back({support, workspace.adopt(std::move(found.rows[i]), found.length), i, 0});
    return result;
  });
}

}  // namespace

Solution carry_out(const MinimalPolynomial& task, Workspace& workspace, const Job& job,
                   const Coefficients& coefficients) {
  Solution solution;
  if (job.known.held.monoid && !job.system.size()) {
    solution.result = job.known.held;
    solution.route = "the given basis";
  } else {
    solution = carry_out(FindBasis(), workspace, job, coefficients);
  }
  const Basis basis = std::exchange(solution.result, {solution.result.monoid, {}});
  const auto stage = [&](const auto& monoid) {
    const Polynomials elements =
        monoid->bits() == basis.monoid->bits() ? basis.polynomials : rewrite(basis, *monoid);
    const Ring ring{*monoid, workspace};
    TableMaker maker(ring, elements, Tables::form_flag - 1,
                     out_of_reach(ring, elements, u32(task.variable)));
    if (!maker.is_finite()) return Polynomials();
    Quotient quotient(workspace.field, maker.tables, {}, &maker);
    solution.result = as_polynomials(workspace, job, task.variable, rows_of(quotient, task));
    const Polynomials& made = solution.result.polynomials;
    record_step(workspace, maker, made, [task, degree = made[0].length()](Quotient& other) {
      Rows own = rows_of(other, task);
      return own.length == degree ? std::optional(std::move(own.rows)) : std::nullopt;
    });
    return Polynomials();
  };
  with_wide_enough_monoid(workspace, basis.monoid->order(), stage, basis.monoid->bits());
  solution.route += ", then a minimal polynomial";
  solution.tails_only = true;
  return solution;
}

}  // namespace ssg
