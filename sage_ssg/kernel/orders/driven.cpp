#include "orders/driven.hpp"

#include "basis/f4.hpp"
#include "basis/reducers.hpp"

namespace ssg {

Numerator hilbert_numerator(const Monoid& monoid, const Polynomials& basis) {
  HilbertSeries series(monoid);
  for (const u32 i : by_ascending_lead(monoid, basis)) series.add(basis[i].lead());
  return series.numerator();
}

Basis hilbert_driven(Workspace& workspace, const Basis& graded, const Order& order,
                     const std::function<bool()>& is_overtaken) {
  const Numerator goal = hilbert_numerator(*graded.monoid, graded.polynomials);
  const Basis homogeneous =
      with_wide_enough_monoid(workspace, homogenised(order), [&](const auto& monoid) {
        PlainRun run({*monoid, workspace});
        for (Polynomial& f : rewrite(graded, *monoid)) run.add_generator(std::move(f));
        HilbertSeries series(*monoid);
        while (series.numerator() != goal) {
          if (run.finished()) throw std::logic_error("the Hilbert series was not reached");
          if (is_overtaken()) return Polynomials();
          const u64 missing = series.missing(goal, run.next_degree());
          const Polynomials added = run.round(missing);
          SSG_INVARIANT(added.size() <= missing);
          for (const u32 i : by_ascending_lead(*monoid, added)) series.add(added[i].lead());
        }
        return run.minimal_elements();
      });
  return with_wide_enough_monoid(
      workspace, order, [&](const auto& monoid) { return rewrite(homogeneous, *monoid); },
      homogeneous.monoid->bits());
}

}  // namespace ssg
