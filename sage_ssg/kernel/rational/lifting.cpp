#include "rational/lifting.hpp"

#include <deque>

namespace ssg {
namespace {

using Replay = LearnedRun::Replay;
using Verdict = ZeroTest::Verdict;

// A batch costs about as much as so many runs at one prime, and a few batches are typical.
constexpr double runs_per_point = 8, endless_work = 0x1p100;
// Beyond this work, a detour is sought whenever the batches have grown by this factor.
constexpr double cheap_proof = 5e6, growth = 1.7;
// The numbers of the rounds swell if they need so many times the primes of the result.
constexpr double swelling = 2.8;
// A run from the lifted rows may take this share of the work of the replays.
constexpr double share_of_replays = 0.1;
// So many checks are under way on workers, whose number is unknown.
constexpr size_t checks_under_way = 256;

size_t all_threads() { return threads_for(~size_t{0}); }

}  // namespace

Lifting::Try& Lifting::present() const {
  if (!try_) throw std::invalid_argument("this step needs a run that was learned");
  return *try_;
}

bool Lifting::finish(Host& host, bool with_proof) {
  for (; !is_hopeless_; try_.reset(), failures_ *= 2) {
    if (!try_ && !learn(host)) continue;
    observer().phase("Lifting the result");
    if (gather(host, Stage::found) && (!with_proof || prove(host)) && host.accepts()) return true;
  }
  return false;
}

Modulus Lifting::modulus_of(Host& host, size_t size, const std::function<u64()>& next_prime) const {
  Modulus made{{}, std::vector<u64>(size * domain().degree)};
  while (!domain().finite && made.primes.size() < size) {
    const u64 p = next_prime();
    const std::vector<u64> roots = domain().degree ? host.roots(p) : std::vector<u64>();
    if (roots.size() != domain().degree) continue;
    for (size_t i = 0; i < roots.size(); ++i) made.roots[i * size + made.primes.size()] = roots[i];
    made.primes.push_back(p);
  }
  return made;
}

Batch Lifting::next_batch(Host& host, size_t number) {
  const auto unused = [&] { return last_prime_ = previous_prime(last_prime_); };
  return {number, modulus_of(host, primes_per_element, unused)};
}

// Reports the work of a phase that parameters can make long, before it begins.
void Lifting::foresee(double work) {
  if (!(is_hopeless_ |= work > endless_work)) observer().spend(u64(std::min(work, 0x1p63)));
}

void Lifting::spend(double work) { work_ += work, observer().spend(u64(work)); }

bool Lifting::learn(Host& host) {
  const Origin origin{modulus_of(host, 1, [&] { return host.random_prime(); }), random_(), {}};
  const bool has_points = domain().has_free_parameters();
  std::string where = has_points ? "at a random point" : "";
  for (const u64 p : origin.modulus.primes)
    where = "modulo the prime " + std::to_string(p) + (has_points ? ", " : "") + where;
  observer().phase("Searching " + where);
  std::unique_ptr<Try> made(new Try{{gmp_, loops_, family_}, origin});
  Replay reference = Replay::misfit;
  host.unlocked([&] {
    if (!made->run.learn(origin.modulus, origin.seed)) return foresee(failures_);
    work_ += double(made->run.work());
    const double work = double(made->run.work()) * failures_;
    if (has_points) {  // finding the degrees takes a few points for each parameter
      foresee(work * 4 * double(domain().parameters));
      foresee(work * made->run.count_points() * (domain().finite ? 1 : runs_per_point));
    }
    if (!is_hopeless_) reference = made->run.take_reference();
  });
  is_hopeless_ |= reference == Replay::hopeless;
  if (reference == Replay::done) try_ = std::move(made);
  return reference == Replay::done;
}

// Replays until the goal is reached. False unless all replays fit the trace.
bool Lifting::gather(Host& host, Stage goal) {
  LearnedRun& run = present().run;
  const bool may_be_shorter = run.may_start_from_rows();
  if (host.has_workers) host.begin(try_->origin);
  for (size_t asked_at = run.batches(), under_way = 0;;) {
    const bool is_reached = run.reconstruct(goal) >= goal;
    const auto [rows, needed] = run.progress(goal);
    const size_t before = run.batches();
    observer().advance(goal == Stage::found ? "result" : "rounds", rows, needed);
    if (is_reached && !try_->found_at) try_->found_at = before;
    if (is_reached) return true;
    if (goal == Stage::lifted) {
      host.proving();
      if (double(before) >= growth * double(asked_at) && work_ > cheap_proof) {
        asked_at = before;
        host.seek_detour(double(before) >= swelling * double(try_->found_at), work_ + cheap_proof);
      }
    } else if (rows && may_be_shorter) {
      const double replays = double(before * run.batch_work());
      host.seek_shorter_run(rows, std::min(double(run.work()), replays * share_of_replays));
    }
    if (!replay(host, under_way)) return false;
    const u64 each = std::min(run.batch_work(), 2 * run.work()) + 50'000 * run.batches();
    spend(double((run.batches() - before) * each));
  }
}

// The first batch often suffices. Later steps grow, since each ends in a reconstruction.
bool Lifting::replay(Host& host, size_t& under_way) {
  LearnedRun& run = try_->run;
  const size_t done = run.batches(), threads = all_threads();
  const size_t wanted = host.has_workers ? 4 + done / 2
                        : done           ? threads * (1 + done / (12 * threads))
                                         : 1;
  std::vector<Batch> batches;
  for (; under_way < wanted; ++under_way) batches.push_back(next_batch(host, 0));
  bool fits = true;
  for (const auto& [batch, outcome] : host.share(batches)) {
    if (Replay(outcome.verdict) == Replay::done) run.add_bytes(batch.modulus, outcome.images);
    fits &= Replay(outcome.verdict) != Replay::misfit, --under_way;
  }
  std::vector<Modulus> moduli;
  for (Batch& batch : batches) moduli.push_back(std::move(batch.modulus)), --under_way;
  host.unlocked([&] { fits = fits && run.replay(moduli); });
  return fits;
}

bool Lifting::prove(Host& host) {
  observer().phase("Proving it");
  host.proving();
  if (!try_->test) {
    std::unique_ptr<ZeroTest> test = gather(host, Stage::lifted) ? try_->run.proof() : nullptr;
    if (!test) return false;
    if (test->work() > work_ + cheap_proof)
      host.seek_detour(false, work_ + cheap_proof + test->work() / 4);
    if (domain().parameters) foresee(test->work());
    if (is_hopeless_) return false;
    try_->test = std::move(test);
  }
  if (!try_->unchecked) try_->unchecked = try_->test->shortened();
  return check(host, *try_->test, *try_->unchecked);
}

bool Lifting::proves(Host& host, const System& candidate, const Fractions& coefficients) {
  const auto test =
      gather(host, Stage::lifted) ? try_->run.proof(candidate, coefficients) : nullptr;
  std::set<size_t> unchecked = test ? test->shortened() : std::set<size_t>();
  return test && check(host, *test, unchecked);
}

// A check whose primes are of no use is done again with others.
bool Lifting::check(Host& host, const ZeroTest& test, std::set<size_t>& unchecked) {
  if (host.has_workers)
    host.begin({try_->origin.modulus, try_->origin.seed, try_->run.rows_to_bytes()});
  const size_t total = test.batches(),
               most = host.has_workers ? checks_under_way : 4 * all_threads();
  const double each = test.work() / double(total);
  for (std::deque waiting(unchecked.begin(), unchecked.end()); !unchecked.empty();) {
    std::vector<Batch> batches;
    for (; !waiting.empty() && unchecked.size() - waiting.size() < most; waiting.pop_front())
      batches.push_back(next_batch(host, waiting.front()));
    Host::Done done = host.share(batches);
    for (Batch& batch : batches) done.emplace_back(std::move(batch), BatchOutcome());
    host.unlocked([&] {
      const size_t work = size_t(std::min(each * double(batches.size()), 1e18));
      parallel_for(threads_for(work), batches.size(), [&](unsigned, size_t i) {
        auto& [batch, outcome] = done[done.size() - batches.size() + i];
        outcome.verdict = int(test.check(batch.number, batch.modulus));
      });
    });
    for (const auto& [batch, outcome] : done) {
      const Verdict verdict = Verdict(outcome.verdict);
      if (verdict == Verdict::fails || (verdict != Verdict::holds && domain().finite)) return false;
      verdict == Verdict::holds ? void(unchecked.erase(batch.number))
                                : waiting.push_back(batch.number);
      observer().advance("checks", total - unchecked.size(), total);
      if (!domain().parameters) observer().spend(u64(each));
      host.proving();
    }
  }
  return true;
}

void Lifting::repeat(const Origin& origin) {
  std::unique_ptr<Try> made(new Try{{gmp_, loops_, family_}, {}});
  bool fits =
      made->run.learn(origin.modulus, origin.seed) && made->run.take_reference() == Replay::done;
  if (fits && origin.rows)
    made->run.set_rows(*origin.rows), fits = !!(made->test = made->run.proof());
  if (!fits) throw std::runtime_error("it could not repeat the run: is its sage_ssg the same?");
  try_ = std::move(made);
}

BatchOutcome Lifting::work_on(const Batch& batch) {
  BatchOutcome outcome;
  outcome.verdict = present().test ? int(try_->test->check(batch.number, batch.modulus))
                                   : int(try_->run.replay_to_bytes(batch.modulus, outcome.images));
  return outcome;
}

}  // namespace ssg
