#include "rational/witness.hpp"

#include "fields/fields.hpp"

namespace ssg {

std::optional<Solution> solve_modulo(const Gmp& gmp, const Job& job, const Fractions& input,
                                     u64 prime, Workspace& workspace) {
  Buffer row = *residues_of(gmp, input, workspace.field, &prime);
  for (size_t j = 0; j < input.numerators.size(); ++j)
    if (workspace.field.is_zero(row.data(), j)) return std::nullopt;
  return solve(workspace, job, *workspace.adopt(std::move(row), input.numerators.size()));
}

Witness::Witness(const Gmp& gmp, const Loops& loops, const Job& job, const Fractions& input,
                 u64 prime)
    : gmp_(gmp), prime_(prime), field_(make_field({prime}, {}, loops)) {
  Workspace workspace(*field_, nullptr);
  own_ = solve_modulo(gmp, job, input, prime, workspace);
}

Witness::Agreement Witness::check(const Solution& lifted, const ExactRows& rows) const {
  if (!own_) return Agreement::unusable;
  const Basis &mine = lifted.result, &theirs = own_->result;
  if (own_->signatures != lifted.signatures ||
      own_->syzygy_signatures != lifted.syzygy_signatures ||
      theirs.polynomials.size() != mine.polynomials.size())
    return Agreement::other_monomials;

  const Monoid& monoid = *(mine.monoid->bits() < theirs.monoid->bits() ? theirs : mine).monoid;
  const auto in_monoid = [&](const Basis& basis) {
    return basis.monoid->bits() == monoid.bits() ? basis.polynomials : rewrite(basis, monoid);
  };
  const Polynomials claimed = in_monoid(mine), found = in_monoid(theirs);
  for (size_t i = 0; i < claimed.size(); ++i)
    if (!monoid.equal(claimed[i].lead(), found[i].lead())) return Agreement::other_monomials;
  std::atomic<bool> unusable{false}, differs{false};
  parallel_each(claimed.size(), 20000, [&](size_t i) {
    const Polynomial &f = claimed[i], &g = found[i];
    const std::optional<Buffer> image =
        residues_of(gmp_, rows.at(f.coefficients->id), *field_, &prime_);
    if (!image) return void(unusable = true);
    const auto *a = reinterpret_cast<const i32*>(image->data()),
               *b = reinterpret_cast<const i32*>(g.row());
    for (size_t j = 0, k = 0;; ++j, ++k) {
      while (j < f.length() && !a[j]) ++j;
      while (k < g.length() && !b[k]) ++k;
      if (j == f.length() && k == g.length()) return;
      if (j == f.length() || k == g.length() || a[j] != b[k] ||
          !monoid.equal(f.monomial(j), g.monomial(k)))
        return void(differs = true);
    }
  });
  return differs    ? Agreement::other_coefficients
         : unusable ? Agreement::unusable
                    : Agreement::agrees;
}

}  // namespace ssg
