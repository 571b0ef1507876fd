#include "tasks/basis.hpp"

#include "basis/handover.hpp"
#include "basis/reducers.hpp"
#include "matrix/attempt.hpp"
#include "orders/driven.hpp"
#include "orders/fglm.hpp"
#include "tasks/known.hpp"

namespace ssg {
namespace {

using MonoidPointer = std::shared_ptr<const Monoid>;
using Found = std::optional<Solution>;

// Input that is nearly a basis in its own order can cost thousands of times more by way of a graded
// order. So a direct run is tried first with this allowance of work, which suffices for such input.
u64 first_direct_allowance(const Job& job) {
  return 400'000 + 100 * u64{job.system.terms()} + 20'000 * (job.system.size() + job.known.size());
}
// It is tried again with a twelfth of the other work, whenever that has grown fourfold. So all the
// failed tries together add about a ninth.
constexpr u64 direct_share = 12, direct_growth = 4;
u64 fglm_work(u64 dimension) { return dimension * dimension * dimension / 32; }

// FGLM keeps dense vectors of the ideal's degree. That pays for a large degree only if the basis
// is dense as well; otherwise the Hilbert series drives the change of order.
size_t fglm_limit(const Polynomials& basis) {
  size_t terms = 0;
  for (const Polynomial& f : basis) terms += f.length();
  return std::clamp<size_t>(terms / 16, 4096, 1 << 20);
}

// The way to an order that is not graded may go by any degrees. The weights of its blocks serve if
// more terms are of top degree by them than by ones: the generators are then nearer to homogeneous.
Order with_suitable_degrees(const Job& job) {
  Order order = job.order;
  if (order.graded || job.search().is_truncated() || order.is_module() || order.corner)
    return order;
  const std::vector<i64> ones(order.variables(), 1);
  if (job.known.order.graded) {
    order.degrees = job.known.order.degrees;
  } else if (job.search().any_order ||
             (order.degrees != ones &&
              job.system.top_terms(order.degrees) <= job.system.top_terms(ones))) {
    order.degrees = ones;
  }
  return order;
}

// The polynomials x^2 + x. They are in no matrix, and serve to find the pairs x * f, for each
// variable x of the lead of an element f.
Polynomials boolean_rules(Ring ring) {
  const Field& field = ring.field();
  Buffer row = field.row(1);
  field.copy(row.data(), 0, field.one(), 0);
  const auto one = ring.workspace.adopt(std::move(row), 1);
  Polynomials rules;
  for (size_t v = 0; v < ring.monoid.variables(); ++v) {
    const auto support = make_counted<Support>(ring.monoid.words());
    ring.monoid.set_variable(support->leads.emplace(), v, 2);
    ring.monoid.set_variable(support->tail.emplace(), v);
    rules.push_back({support, one, 0, 0});
  }
  return rules;
}

// Drops the elements to which the first row of the job's order gives any weight.
void eliminate(const Job& job, Basis& basis) {
  if (!job.search().eliminates) return;
  std::erase_if(basis.polynomials, [&](const Polynomial& f) {
    for (const auto& [v, weight] : job.order.rows[0])
      if (v == Order::by_block ? job.order.positions[basis.monoid->position(f.lead())].block
                               : basis.monoid->exponent(f.lead(), v))
        return true;
    return false;
  });
}

// The elements that are free of the eliminated variables are a basis of the elimination ideal. To
// a proof, leaving out the others is a change of order.
void drop_eliminated(const Workspace& workspace, const Job& job, Solution& solution) {
  Stages& stages = solution.stages;
  if (job.provable() && !stages.reduced)
    stages.reduced = solution.result, stages.ids = workspace.ids();
  eliminate(job, solution.result);
  if (job.provable()) stages.converted = solution.result;
}

class Search {
 public:
  Search(Workspace& workspace, const Job& job, const Coefficients& coefficients)
      : workspace_(workspace),
        job_(job),
        task_(job.search()),
        coefficients_(coefficients),
        order_(with_suitable_degrees(job)) {}

  // Each route gives nothing if it does not apply or is given up. The last always gives a basis.
  Solution run() {
    for (const auto route : {&Search::in_a_graded_order, &Search::up_to_a_degree, &Search::directly,
                             &Search::by_a_change_of_order})
      if (Found found = (this->*route)()) return std::move(*found);
    throw std::logic_error("no route gave a basis");
  }

 private:
  // A local order that has a corner compares degrees first, too.
  Found in_a_graded_order() {
    if (order_.corner || task_.restriction == Restriction::given_only)
      return by_rounds(order_, false);
    if (!order_.graded) return {};
    return is_proved_by_the_known_basis() ? by_a_change_of_order()
                                          : by_rounds(order_, job_.mode == Mode::signatures);
  }

  // A basis in another order spares the proof both the rounds and the pairs.
  bool is_proved_by_the_known_basis() const {
    const Known& known = job_.known;
    return job_.provable() && known.count == job_.system.size() && !known.claimed &&
           known.order.graded && known.order.rows != order_.rows && !order_.is_module() &&
           !task_.is_truncated();
  }

  // The generators are homogeneous, so the degree may be compared first.
  Found up_to_a_degree() {
    if (!task_.is_truncated()) return {};
    Found found = by_rounds(with_degree_first(order_), job_.mode == Mode::signatures);
    found->stages.reduced = found->result;
    found->result = reduced_in_ring_order(found->result);
    return found;
  }

  Found directly() {
    try_directly(first_direct_allowance(job_));
    return std::move(direct_);
  }

  // The direct run gets further tries along the way, and any of them may overtake this route.
  Found by_a_change_of_order() {
    const Order& known = job_.known.order;
    Found found =
        by_rounds(known.graded ? known : reverse_lexicographic(order_.degrees, order_.positions),
                  job_.mode == Mode::signatures, [&] { return is_overtaken(0); });
    if (!direct_ && (!task_.any_order || order_.graded)) change_order(*found);
    if (!direct_) return found;
    workspace_.tally = direct_tally_;
    return std::move(direct_);
  }

  // Gives nothing if `is_overtaken` says so between two rounds.
  Found by_rounds(const Order& order, bool signatures, std::function<bool()> is_overtaken = {}) {
    Solution solution;
    bool overtaken = false;
    const auto stage = [&](const MonoidPointer& monoid) {
      const Ring ring{*monoid, workspace_};
      const Given given = load_given(ring, job_, coefficients_);
      RoundOptions options;
      options.degree_bound = task_.degree_bound;
      options.signatures = signatures;
      if (is_overtaken) options.between_rounds = [&] { return overtaken = is_overtaken(); };
      Rounds rounds = run_from(monoid, given, options);
      SSG_INVARIANT(overtaken || std::ranges::all_of(rounds.basis, [&](const Polynomial& f) {
                      return task_.restriction == Restriction::homogenised ||
                             terms_descend(*monoid, f);
                    }));
      solution.route = rounds.route;
      solution.handed_over = rounds.handed_over;
      if (job_.provable()) solution.stages = {given.spanning(), {monoid, rounds.basis}, {}, {}};
      Basis found{monoid, overtaken ? Polynomials() : std::move(rounds.basis)};
      if (order.rows == job_.order.rows && !job_.provable()) eliminate(job_, found);
      return interreduce(ring, found.polynomials);
    };
    solution.result = with_wide_enough_monoid(workspace_, order, stage, first_bits(order));
    return overtaken ? Found() : std::move(solution);
  }

  // Exponents grow fast in an order that is not graded, and an overflow wastes the run so far.
  unsigned first_bits(const Order& order) const {
    constexpr u64 high_exponent = 32;
    const Vec<u64>& powers = job_.system.powers;
    for (size_t i = 1; !order.graded && i < powers.size(); i += 2)
      if (powers[i] >= high_exponent) return std::max(16u, least_bits(job_));
    return least_bits(job_);
  }

  Rounds run_from(const MonoidPointer& monoid, Given given, RoundOptions options) {
    const Ring ring{*monoid, workspace_, task_.is_boolean};
    if (ring.is_boolean) {
      options.known = boolean_rules(ring);
      return run_rounds(ring, given.generators, options);
    }
    const bool is_basis = confirm_basis(ring, job_, given);
    if (is_basis ? given.generators.empty() : task_.restriction == Restriction::given_only) {
      Rounds rounds;
      if (is_basis) rounds.basis = given.known;
      rounds.route = "the given basis";
      return rounds;
    }
    if (task_.restriction == Restriction::homogenised)
      return homogenised_rounds({monoid, given.spanning()}, options);
    // Signatures need true leads, which a held polynomial has only in its own order.
    options.signatures &= is_basis || !job_.known.held.monoid;
    if (!is_basis) return run_rounds(ring, given.spanning(), options);
    options.known = given.known;
    Rounds rounds = run_rounds(ring, given.generators, options);
    rounds.route += ", from the given basis";
    return rounds;
  }

  // With the new variable set to one, their basis is one of the generators' ideal.
  Rounds homogenised_rounds(const Basis& given, const RoundOptions& options) {
    const Monoid& own = *given.monoid;
    const auto stage = [&](const MonoidPointer& monoid) {
      return run_rounds({*monoid, workspace_}, rewrite(given, *monoid), options).basis;
    };
    const Basis found =
        with_wide_enough_monoid(workspace_, homogenised(own.order()), stage, own.bits());
    Rounds rounds;
    rounds.basis = minimalise(own, rewrite(found, own));
    rounds.route = "plain F4 rounds on homogenised generators";
    return rounds;
  }

  Basis by_plain_rounds(const Basis& generators) {
    const auto stage = [&](const MonoidPointer& monoid) {
      const Ring ring{*monoid, workspace_};
      RoundOptions options;
      options.signatures = false;
      return interreduce(ring, run_rounds(ring, rewrite(generators, *monoid), options).basis);
    };
    return with_wide_enough_monoid(workspace_, order_, stage, generators.monoid->bits());
  }

  Basis reduced_in_ring_order(const Basis& basis) {
    const auto stage = [&](const MonoidPointer& monoid) {
      return interreduce({*monoid, workspace_}, rewrite(basis, *monoid));
    };
    return with_wide_enough_monoid(workspace_, order_, stage, basis.monoid->bits());
  }

  // Plain rounds in the ring's own order, unless the last try had nearly as much.
  void try_directly(u64 allowance) {
    if (direct_ || order_.graded || task_.restriction != Restriction::any_route ||
        allowance < last_allowance_ * direct_growth)
      return;
    attempt(workspace_, last_allowance_ = allowance, [&] {
      workspace_.tally = {};
      direct_ = by_rounds(order_, false);
      direct_->direct = true;
      direct_->route += " in the ring's own order";
      direct_tally_ = workspace_.tally;
    });
  }

  bool is_overtaken(u64 coming_work) {
    try_directly((workspace_.work + coming_work) / direct_share);
    return direct_.has_value();
  }

  void change_order(Solution& solution) {
    const Basis graded = std::move(solution.result);
    if (job_.provable()) solution.stages.reduced = graded, solution.stages.ids = workspace_.ids();
    std::string method;
    std::optional<Basis> converted = by_fglm(graded, method);
    if (!converted && order_.graded) {
      method = "plain F4 rounds";
      converted = by_plain_rounds(graded);
    } else if (!converted && !direct_) {
      method = "plain F4 rounds driven by the Hilbert series";
      Basis driven = hilbert_driven(workspace_, graded, order_, [&] { return is_overtaken(0); });
      eliminate(job_, driven);
      if (!direct_) converted = reduced_in_ring_order(driven);
    }
    if (direct_) return;
    solution.result = std::move(*converted);
    if (job_.provable()) solution.stages.converted = solution.result;
    solution.route +=
        (order_.graded ? " in another grading, then " : " in degrevlex, then ") + method;
  }

  std::optional<Basis> by_fglm(const Basis& graded, std::string& method) {
    std::optional<Basis> converted;
    if (order_.is_module()) return converted;
    const auto stage = [&](const MonoidPointer& source) {
      const Polynomials basis = rewrite(graded, *source);
      TableMaker maker({*source, workspace_}, basis, fglm_limit(basis));
      const size_t dimension = maker.tables.dimension;
      if (!maker.is_finite() || is_overtaken(fglm_work(dimension))) return Polynomials();
      // No monomial that FGLM meets is beyond the greatest variable to a power a little above the
      // dimension. So its own monoid is wide enough, and an overflow is the source's.
      const MonoidPointer target = monoid_for_degree(dimension + 130);
      converted = Basis{target, fglm(workspace_, maker, target, method)};
      return Polynomials();
    };
    with_wide_enough_monoid(workspace_, graded.monoid->order(), stage, graded.monoid->bits());
    return converted;
  }

  MonoidPointer monoid_for_degree(u64 degree) {
    const auto stage = [&](const MonoidPointer& monoid) {
      Scratch m(monoid->words());
      for (size_t v = 0; v < monoid->variables(); ++v) monoid->set_variable(m, v, degree);
      return Polynomials();
    };
    return with_wide_enough_monoid(workspace_, order_, stage).monoid;
  }

  Workspace& workspace_;
  const Job& job_;
  const FindBasis task_;
  const Coefficients& coefficients_;
  const Order order_;  // the ring's, with the degrees that the run goes by
  u64 last_allowance_ = 0;
  Found direct_;  // once a direct run has finished
  Tally direct_tally_;
};

}  // namespace

Solution carry_out(const FindBasis& task, Workspace& workspace, const Job& job,
                   const Coefficients& coefficients) {
  Solution solution = Search(workspace, job, coefficients).run();
  if (task.eliminates) drop_eliminated(workspace, job, solution);
  return solution;
}

}  // namespace ssg
