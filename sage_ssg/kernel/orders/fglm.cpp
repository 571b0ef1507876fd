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

class FglmStep : public Step {
 public:
  FglmStep(Tables tables, std::shared_ptr<const Monoid> target,
           std::shared_ptr<const Support> support, bool in_shape)
      : tables_(std::move(tables)), target_(target), support_(support), in_shape_(in_shape) {}

  Vec<Buffer> replay(const Field& field, const Sources& sources, bool& fits) const override {
    Quotient quotient(field, tables_, sources, nullptr);
    std::optional<Converted> found;
    try {
      found = in_shape_ ? convert_in_shape_position(quotient, *target_)
                        : convert_generally(quotient, *target_);
    } catch (const Quotient::Missing&) {
    }
    fits = found && found->support->leads == support_->leads;
    return fits ? std::move(found->rows) : Vec<Buffer>();
  }
  u64 work() const override { return tables_.work(); }

 private:
  Tables tables_;
  std::shared_ptr<const Monoid> target_;
  std::shared_ptr<const Support> support_;
  bool in_shape_;
};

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
  if (workspace.trace) {
    auto step = std::make_unique<FglmStep>(maker.tables, target, found->support, in_shape);
    for (const Polynomial& f : maker.forms) step->inputs.push_back(f.coefficients->id);
    for (const Polynomial& f : basis) step->outputs.push_back(f.coefficients->id);
    workspace.trace->record(std::move(step));
  }
  return basis;
}

}  // namespace ssg
