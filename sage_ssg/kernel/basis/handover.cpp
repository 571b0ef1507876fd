#include "basis/handover.hpp"

#include "basis/restarts.hpp"
#include "basis/shortcuts.hpp"
#include "matrix/trace.hpp"

namespace ssg {
namespace {

// Signature rounds start again from lowered generators only within this much work, all starts
// together. Later, a fall leads to plain rounds, which need not repeat what is done.
constexpr u64 early_work = 2'000'000;

// A fall makes most of the waiting pairs needless, so a plain round takes only the least few. But
// dense rows meet the same reducers, and are cheapest together. So a round may take a pair for
// every four terms of a new element.
size_t first_cap(const Polynomials& newest) {
  return std::max<size_t>(192, mean_length(newest) / 4);
}
// While nothing falls the cap grows, so that a degree takes few rounds.
size_t grown_cap(size_t cap) { return 4 * std::min<size_t>(cap, none); }

Polynomials elements_from(const LabelledBasis& basis, size_t first) {
  return {basis.polynomials().begin() + first, basis.polynomials().end()};
}

bool is_unit_ideal(const Monoid& monoid, std::span<const Polynomial> added) {
  return std::any_of(added.begin(), added.end(),
                     [&](const Polynomial& f) { return monoid.is_one(f.lead()); });
}

class Driver {
 public:
  Driver(Ring ring, const Polynomials& generators, const RoundOptions& options)
      : ring_(ring),
        monoid_(ring.monoid),
        options_(options),
        given_(generators),
        generators_(generators),
        plain_(std::make_unique<PlainRun>(ring)),
        work_at_start_(ring.workspace.work) {}

  Rounds run() && {
    if (options_.signatures) {
      result_.route = "signature rounds";
      Ending ending;
      do ending = signature_rounds();
      while (ending == Ending::start_again);
      if (ending == Ending::done) return std::move(result_);
    } else {
      result_.route = "plain F4 rounds";
      start_plain_rounds();
    }
    plain_rounds();
    return std::move(result_);
  }

 private:
  enum class Ending { done, start_again, handed_over };

  bool goes_on(const auto& run) const {
    if (options_.between_rounds && options_.between_rounds()) return false;
    return !run.finished() && run.next_degree() <= options_.degree_bound;
  }

  // Syzygies need every pair of the given generators. In an order that is not graded, the degree
  // of a lead says nothing, so there are no falls to use.
  bool uses_falls() const { return monoid_.order().graded && !monoid_.order().has_cofactors; }

  Ending signature_rounds() {
    SignatureRun run(ring_, generators_, ModuleOrder::schreyer, false);
    run.add_known(options_.known);
    GrowthWatch watch(monoid_, run);
    while (goes_on(run)) {
      const u64 degree = run.next_degree();
      if (!try_round(run, watch)) return hand_over(run, degree);
      const std::span<const Polynomial> added = watch.update();
      if (added.empty()) continue;
      if (is_unit_ideal(monoid_, added)) break;
      if (options_.is_enough && options_.is_enough(elements_from(run.basis(), generators_.size())))
        break;
      if (uses_falls() && watch.fell()) {
        if (ring_.workspace.work - work_at_start_ < early_work) {
          if (auto lowered = lowered_generators(monoid_, run.basis(), watch, degree)) {
            generators_ = std::move(*lowered);
            return Ending::start_again;
          }
        }
        if (watch.fell_to_linear()) return hand_over(run, degree + 1);
      }
      if (watch.signatures_stopped_paying()) return hand_over(run, degree + 1);
      run.queue_pairs();
    }
    result_.syzygies = run.syzygies();
    result_.basis = elements_from(run.basis(), generators_.size());
    return Ending::done;
  }

  // Reduces the next signatures, unless their generators need shortcuts, which only plain rounds
  // take. The basis is then as it was, and the rest of the run is of no use.
  bool try_round(SignatureRun& run, const GrowthWatch& watch) const {
    const u64 degree = run.next_degree();
    FarMonomials far(ring_, watch.leads());
    for (const Polynomial& f : generators_)
      if (monoid_.degree(f.lead()) == degree) far.look_at(f, degree);
    // An element that fell may be barred to this round, which would leave the work to a later one.
    if (watch.fell() && far.any()) return false;
    return far.try_without_shortcuts([&] { run.reduce_least_signatures(); });
  }

  // The degree of a Schreyer signature is the element's sugar, so pairs below `degree` are done.
  Ending hand_over(const SignatureRun& run, u64 degree) {
    if (is_condensed(ring_.workspace) && !monoid_.order().has_cofactors) return start_over();
    const LabelledBasis& basis = run.basis();
    plain_->add_known(options_.known);
    for (const Polynomial& f : generators_)
      if (monoid_.degree(f.lead()) >= degree) plain_->add_generator(f);
    Vec<u64> sugars;
    for (u32 a = basis.first_found(); a < basis.size(); ++a)
      sugars.push_back(monoid_.degree(basis.signature(a)));
    plain_->add_elements(elements_from(basis, basis.first_found()), sugars, degree);
    result_.syzygies = run.syzygies();
    result_.handed_over = !plain_->finished() && plain_->next_degree() <= options_.degree_bound;
    if (result_.handed_over)
      result_.route += ", then plain F4 rounds from degree " + std::to_string(degree);
    return Ending::handed_over;
  }

  // A replay skips the rows that became zero, so to it the redundant elements of signature
  // rounds are a pure loss. The result will depend on none of their steps.
  Ending start_over() {
    start_plain_rounds();
    result_.handed_over = true;
    result_.route += ", then plain F4 rounds from the generators";
    return Ending::handed_over;
  }

  void start_plain_rounds() {
    generators_ = given_;
    plain_->add_known(options_.known);
    plain_->add_generators(generators_);
  }

  void plain_rounds() {
    // A proof needs to know whether a degree fell, and a replay has no zero rows to save on.
    const u64 ahead = uses_falls() && !is_condensed(ring_.workspace) ? options_.degree_bound : 0;
    const bool may_fall = uses_falls() && !(are_homogeneous(monoid_, generators_) &&
                                            are_homogeneous(monoid_, options_.known));
    PlainRestarts restarts(ring_, generators_, options_.known);
    size_t cap = may_fall ? first_cap(plain_->minimal_elements()) : PlainRun::any;
    while (goes_on(*plain_)) {
      const u64 degree = plain_->next_degree();
      if (may_fall) plain_->substitute_up_to(degree);
      const Polynomials added = plain_->round({.cap = cap, .ahead = ahead});
      if (is_unit_ideal(monoid_, added)) break;
      if (options_.is_enough && !added.empty() && options_.is_enough(plain_->minimal_elements()))
        break;
      const bool fell = std::any_of(added.begin(), added.end(), [&](const Polynomial& f) {
        return monoid_.degree(f.lead()) < degree;
      });
      if (!may_fall) continue;
      const bool pairs_left = !plain_->finished() && plain_->next_degree() == degree;
      cap = std::max(first_cap(added), fell ? 0 : pairs_left ? grown_cap(cap) : cap);
      if (auto fresh = restarts.after_round(*plain_, degree, added)) plain_ = std::move(fresh);
    }
    const Polynomials& syzygies = plain_->syzygies();
    result_.syzygies.insert(result_.syzygies.end(), syzygies.begin(), syzygies.end());
    result_.basis = plain_->minimal_elements();
  }

  Ring ring_;
  const Monoid& monoid_;
  const RoundOptions& options_;
  const Polynomials& given_;
  Polynomials generators_;  // the given ones, or lowered ones of the same ideal
  std::unique_ptr<PlainRun> plain_;
  const u64 work_at_start_;
  Rounds result_;
};

}  // namespace

Rounds run_rounds(Ring ring, const Polynomials& generators, const RoundOptions& options) {
  return Driver(ring, generators, options).run();
}

}  // namespace ssg
