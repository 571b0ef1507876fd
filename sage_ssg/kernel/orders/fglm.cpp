#include "orders/fglm.hpp"

#include "orders/chains.hpp"

namespace ssg {
namespace {

// The basis x_i = p_i(z), which needs the products of z alone. Nothing if it has another shape.
std::optional<Converted> convert_in_shape_position(Quotient& quotient, const Monoid& target) {
  const size_t n = quotient.dimension();
  WordList leads(target.words());
  for (u32 v = 0; v < quotient.variables(); ++v) target.set_variable(leads.emplace(), v);
  const Vec<u32> descending =
      sorted_indices(leads.size(), [&](u32 a, u32 b) { return target.less(leads[b], leads[a]); });
  const u32 z = descending.back();
  target.set_variable(leads[z], z, n);
  if (descending.size() > 1 && target.less(leads[descending.end()[-2]], leads[z]))
    return std::nullopt;

  Univariate found = in_powers_of(quotient, z);
  if (found.degree != n) return std::nullopt;
  Converted converted{make_counted<Support>(target.words()), {}};
  for (size_t k = n; k--;) target.set_variable(converted.support->tail.emplace(), z, k);
  for (const u32 v : descending) {
    converted.support->leads.push(leads[v]);
    converted.rows.push_back(std::move(v == z ? found.top : found.variables[v]));
  }
  return converted;
}

}  // namespace

Polynomials fglm(Workspace& workspace, TableMaker& maker, std::shared_ptr<const Monoid> target,
                 std::string& route) {
  Quotient quotient(workspace.field, maker.tables, {}, &maker);
  std::optional<Converted> found = convert_in_shape_position(quotient, *target);
  const bool in_shape = found.has_value();
  if (!in_shape) found = convert_generally(quotient, *target);
  route = in_shape ? "sparse FGLM in shape position" : "FGLM";

  const Support& support = *found->support;
  Polynomials basis;
  for (u32 i = 0, start = 0; i < support.leads.size(); ++i) {
    while (start < support.tail.size() && target->less(support.leads[i], support.tail[start]))
      ++start;
    basis.push_back({found->support,
                     workspace.adopt(std::move(found->rows[i]), support.tail.size() - start), i,
                     start});
  }
  record_step(workspace, maker, basis, [=, shape = found->support](Quotient& other) {
    auto own =
        in_shape ? convert_in_shape_position(other, *target) : convert_generally(other, *target);
    return own && own->support->leads == shape->leads ? std::optional(std::move(own->rows))
                                                      : std::nullopt;
  });
  return basis;
}

}  // namespace ssg
