#include "orders/driven.hpp"

#include "basis/f4.hpp"
#include "basis/reducers.hpp"

namespace ssg {
namespace {

// In many variables the series can cost far more than the zero reductions that it spares.
bool series_pays(u64 its_work, u64 all_work) { return 5 * its_work < 4 * all_work + 10'000'000; }

}  // namespace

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
        const u64 start = workspace.work;
        u64 counting = 0;
        for (bool is_driven = true; is_driven ? series.numerator() != goal : !run.finished();) {
          if (run.finished()) throw std::logic_error("the Hilbert series was not reached");
          if (is_overtaken()) return Polynomials();
          const u64 missing = is_driven ? series.missing(goal, run.next_degree()) : PlainRun::any;
          const Polynomials added = run.round(missing);
          SSG_INVARIANT(added.size() <= missing);
          for (const u32 i : by_ascending_lead(*monoid, added)) {
            if (!(is_driven &= series_pays(counting, workspace.work - start))) break;
            const u64 work = series.add(added[i].lead());
            counting += work;
            workspace.spend(work);
          }
        }
        return run.minimal_elements();
      });
  return with_wide_enough_monoid(
      workspace, order, [&](const auto& monoid) { return rewrite(homogeneous, *monoid); },
      homogeneous.monoid->bits());
}

}  // namespace ssg
