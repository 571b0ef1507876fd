// The one computation over an infinite field: the rationals, a number field or one with parameters.
//
// It learns a run at a random modulus, replays it in batches, and reconstructs the result. If a
// proof is wanted, it then lifts what the proof needs, and checks its claims. Whatever goes wrong
// starts a new try, at a new modulus and with primes that have not been used.
//
// An exception may break it off at any moment. A later call goes on from its images.
#pragma once

#include <set>

#include "rational/learned_run.hpp"

namespace ssg {

// Primes to replay at, or to do the check with this number at.
struct Batch {
  size_t number;
  Modulus modulus;
};

struct BatchOutcome {
  int verdict;         // of the replay or of the check
  std::string images;  // of a replay
};

// All that another process needs to repeat a try. For checks, it has the lifted rows too.
struct Origin {
  Modulus modulus;
  u64 seed;
  std::optional<std::string> rows;
};

// What a lifting asks of its caller. To leave it for another way, the caller throws.
class Host {
 public:
  virtual ~Host() = default;
  virtual u64 random_prime() = 0;
  // Those of a number field's polynomial. There are none unless it splits modulo the prime.
  virtual std::vector<u64> roots(u64 /*prime*/) { return {}; }
  // Runs a long step that makes no big integers.
  virtual void unlocked(const std::function<void()>& step) { step(); }
  // The task's own certifier. A result that it refuses is found anew.
  virtual bool accepts() { return true; }
  // Another run might start from the rows that are lifted so far, and have no falls.
  virtual void seek_shorter_run(size_t /*rows*/, double /*allowance*/) {}
  // The proof has become dear, perhaps because the numbers of the rounds swell.
  virtual void seek_detour(bool /*swells*/, double /*allowance*/) {}
  virtual void proving() {}

  // Workers drop their earlier batches when a new series begins. Then `share` gives them more, and
  // waits. It returns batches with their outcomes, and leaves in `batches` those to be done here.
  bool has_workers = false;
  using Done = std::vector<std::pair<Batch, BatchOutcome>>;
  virtual void begin(const Origin&) {}
  virtual Done share(std::vector<Batch>& /*batches*/) { return {}; }
};

class Lifting {
 public:
  // The job and the numbers are as Family takes them.
  Lifting(const Gmp& gmp, const Loops& loops, const Domain& domain, const Job& job,
          Fractions numbers, u64 seed)
      : gmp_(gmp), loops_(loops), family_(domain, job, std::move(numbers)), random_(seed) {}

  // False if interpolation would need too many points. A proof needs a provable job.
  bool finish(Host& host, bool with_proof);
  // Its first step alone, which may fail.
  bool learn(Host& host);
  const LearnedRun& run() const { return present().run; }
  // Whether the present try proves a candidate from elsewhere, which has integer coefficients.
  bool proves(Host& host, const System& candidate, const Fractions& coefficients);

  // A worker repeats a try, and then does its batches.
  void repeat(const Origin& origin);
  BatchOutcome work_on(const Batch& batch);

 private:
  using Stage = LearnedRun::Stage;
  struct Try {
    LearnedRun run;
    Origin origin;
    size_t found_at = 0;  // batches
    std::unique_ptr<ZeroTest> test = {};
    std::optional<std::set<size_t>> unchecked = {};
  };

  const Domain& domain() const { return family_.domain(); }
  Try& present() const;
  Modulus modulus_of(Host& host, size_t size, const std::function<u64()>& next_prime) const;
  Batch next_batch(Host& host, size_t number);
  void foresee(double work);
  void spend(double work);
  bool gather(Host& host, Stage goal);
  bool replay(Host& host, size_t& under_way);
  bool prove(Host& host);
  bool check(Host& host, const ZeroTest& test, std::set<size_t>& unchecked);

  const Gmp& gmp_;
  const Loops& loops_;
  const Family family_;
  Random random_;
  std::unique_ptr<Try> try_;
  u64 last_prime_ = u64{1} << 31;
  double work_ = 0, failures_ = 1;  // the latter doubles, so that a meter ends fruitless tries
  bool is_hopeless_ = false;
};

}  // namespace ssg
