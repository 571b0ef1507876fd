#include "basis/handover.hpp"

#include <span>

#include "base/strategy.hpp"
#include "basis/shortcuts.hpp"
#include "basis/signature.hpp"

namespace ssg {
namespace {

Polynomials elements_from(const LabelledBasis& basis, size_t first) {
  return {basis.polynomials().begin() + first, basis.polynomials().end()};
}

// Keeps count of the minimal leading monomials of a signature basis.
class GrowthWatch {
 public:
  explicit GrowthWatch(const Monoid& monoid) : monoid_(monoid), all_(monoid) {}

  const strategy::Growth& growth() const { return growth_; }
  const DivisorIndex& leads() const { return all_; }

  void update(const SignatureRun& run) {
    const LabelledBasis& basis = run.basis();
    const u32 first = u32(basis.generators() + growth_.elements);
    DivisorIndex fresh(monoid_);
    for (u32 a = first; a < basis.size(); ++a) {
      growth_.fell |= monoid_.degree(basis.lead(a)) < monoid_.degree(basis.signature(a));
      if (all_.find(basis.lead(a)) != none) continue;
      all_.add(basis.lead(a), a);
      fresh.add(basis.lead(a), a);
      minimal_.push_back(a);
    }
    if (growth_.fell)
      std::erase_if(minimal_, [&](u32 a) {
        return fresh.find(basis.lead(a), [&](u32 r) { return r != a; }) != none;
      });
    growth_.added = basis.size() - first;
    growth_.elements += growth_.added;
    growth_.minimal = minimal_.size();
    growth_.reducers = run.last_reducers();
  }

 private:
  const Monoid& monoid_;
  DivisorIndex all_;
  Vec<u32> minimal_;
  strategy::Growth growth_;
};

// Runs a round, unless its generators need shortcuts, which only plain rounds take. The basis is
// then as it was, and the rest of the run is of no use.
bool try_round(Ring ring, SignatureRun& run, const GrowthWatch& watch) {
  const LabelledBasis& basis = run.basis();
  const u64 degree = run.next_degree();
  FarMonomials far(ring, watch.leads());
  for (u32 i = 0; i < basis.generators(); ++i)
    if (ring.monoid.degree(basis.lead(i)) == degree) far.look_at(basis.polynomials()[i], degree);
  // An element that fell may be barred to this round, which would leave the work to a later one.
  if (watch.growth().fell && far.any()) return false;
  return far.try_without_shortcuts([&] { run.round(); });
}

// The degree of a Schreyer signature is the element's sugar, so pairs below `degree` are done.
void hand_over(const Monoid& monoid, const LabelledBasis& basis, u64 degree, PlainRun& to) {
  Vec<u64> sugars;
  for (u32 a = 0; a < basis.size(); ++a) {
    const u64 sugar = monoid.degree(basis.signature(a));
    if (basis.is_known(a)) continue;
    if (a >= basis.generators()) {
      sugars.push_back(sugar);
    } else if (sugar >= degree) {
      to.add_generator(basis.polynomials()[a]);
    }
  }
  to.add_elements(elements_from(basis, basis.first_found()), sugars, degree);
}

// Starts plain rounds again once degrees have fallen, from the low elements and the generators. The
// elements lie in the ideal, but only with the generators are they sure to generate it.
//
// It cannot go on for ever: in the least degree where two starts differ, the later has more leads.
class Restarts {
 public:
  Restarts(Ring ring, const Polynomials& generators, const Polynomials& known)
      : ring_(ring), generators_(generators), known_(known) {}

  // Null unless the falls have just ended and a new run pays.
  std::unique_ptr<PlainRun> after_round(const PlainRun& run, u64 degree, const Polynomials& added) {
    for (const Polynomial& f : added)
      if (degree_of(f) < degree) fallen_ = std::max(fallen_, degree_of(f));
    if (!fallen_ || run.finished() || run.next_degree() <= degree) return nullptr;
    const u64 top = std::max(std::exchange(fallen_, 0), run.next_degree());
    const u64 work = ring_.workspace.work, since = work - work_at_start_;
    if (strategy::restart_is_cheap(repeated_ + since, work)) {
      repeated_ += since;
    } else if (!strategy::restart_pays(run.elements(), run.minimal())) {
      return nullptr;
    }
    work_at_start_ = work;

    std::erase_if(kept_, [&](const Polynomial& f) { return degree_of(f) < run.next_degree(); });
    for (Polynomial& f : run.minimal_elements()) kept_.push_back(std::move(f));
    std::erase_if(kept_, [&](const Polynomial& f) { return degree_of(f) > top; });
    auto fresh = std::make_unique<PlainRun>(ring_, false);
    fresh->add_known(known_);
    for (const Polynomial& f : generators_) fresh->add_generator(f);
    for (const Polynomial& f : kept_) fresh->add_generator(f);
    return fresh;
  }

 private:
  u64 degree_of(const Polynomial& f) const { return ring_.monoid.degree(f.lead()); }

  Ring ring_;
  const Polynomials &generators_, &known_;
  Polynomials kept_;  // what the present run was given beside the generators
  u64 fallen_ = 0;    // the greatest degree to which an element has lately fallen
  u64 work_at_start_ = 0, repeated_ = 0;
};

bool is_unit_ideal(const Monoid& monoid, std::span<const Polynomial> added) {
  return std::any_of(added.begin(), added.end(),
                     [&](const Polynomial& f) { return monoid.is_one(f.lead()); });
}

}  // namespace

Rounds run_rounds(Ring ring, const Polynomials& generators, const RoundOptions& options) {
  const Monoid& monoid = ring.monoid;
  const auto goes_on = [&](const auto& run) {
    if (options.between_rounds && options.between_rounds()) return false;
    return !run.finished() && run.next_degree() <= options.degree_bound;
  };
  Rounds result;
  auto plain = std::make_unique<PlainRun>(ring, options.cofactors);
  plain->add_known(options.known);
  if (options.signatures) {
    result.route = "signature rounds";
    SignatureRun run(ring, generators, ModuleOrder::schreyer, options.cofactors, false);
    run.add_known(options.known);
    GrowthWatch watch(monoid);
    watch.update(run);
    std::optional<u64> degree;  // from which plain rounds take over
    for (bool paying = true; !degree && goes_on(run);) {
      const strategy::Growth before = watch.growth();
      const u64 next = run.next_degree();
      if (!paying || !try_round(ring, run, watch)) degree = next;
      if (run.basis().size() == run.basis().generators() + before.elements) continue;
      watch.update(run);
      paying = !strategy::signatures_stopped_paying(before, watch.growth());
      if (is_unit_ideal(monoid, std::span(run.basis().polynomials()).last(watch.growth().added)))
        break;
    }
    result.syzygies = run.syzygies();
    if (!degree) {
      result.basis = elements_from(run.basis(), generators.size());
      return result;
    }
    result.route += ", then plain F4 rounds from degree " + std::to_string(*degree);
    result.handed_over = true;
    hand_over(monoid, run.basis(), *degree, *plain);
  } else {
    result.route = "plain F4 rounds";
    plain->add_generators(generators);
  }

  // Syzygies need every pair, and a direct run in another order has no falls to wait for.
  const bool may_restart = monoid.order().graded && !options.cofactors;
  // A proof needs to know whether a degree fell, and a replay has no zero rows to save on.
  const u64 ahead = may_restart && !ring.workspace.trace ? options.degree_bound : 0;
  Restarts restarts(ring, generators, options.known);
  while (goes_on(*plain)) {
    const u64 degree = plain->next_degree();
    const Polynomials added = plain->round(std::numeric_limits<size_t>::max(), ahead);
    for (const Polynomial& f : added)
      if (monoid.degree(f.lead()) < degree)
        result.fall = std::min(result.fall, ring.workspace.ids());
    if (is_unit_ideal(monoid, added)) break;
    if (!may_restart) continue;
    if (auto fresh = restarts.after_round(*plain, degree, added)) plain = std::move(fresh);
  }
  result.syzygies.insert(result.syzygies.end(), plain->syzygies().begin(), plain->syzygies().end());
  result.basis = plain->minimal_elements();
  return result;
}

}  // namespace ssg
