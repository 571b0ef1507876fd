// LearnedRun and proof without Sage, for the sanitizers. GMP is the copy that GCC itself needs.
#include <dlfcn.h>

#include "check.hpp"
#include "fields/fields.hpp"
#include "rational/exact.hpp"
#include "rational/lattice.hpp"
#include "rational/lifting.hpp"
#include "systems.hpp"

using namespace ssg;

namespace {

Fractions integers_of(const Example& example) {
  Fractions input;
  for (const i64 coefficient : example.coefficients) {
    const u64 size = u64(std::abs(coefficient));
    input.numerators.push(view(&size, 1, coefficient < 0));
  }
  return input;
}

void exact_arithmetic(const Gmp& gmp) {
  context = "exact arithmetic";
  const Example small = cyclic(lex(4)), large = quadrics(degrevlex(6), 6, 20);
  const std::optional<ExactSolution> found = solve_exactly(gmp, small.job, integers_of(small));
  CHECK(found && found->solution.result.polynomials.size() == 6);
  Example power = with_power(quadrics(degrevlex(2), 2, 20), 60);
  power.job.mode = Mode::provable;
  CHECK(solve_exactly(gmp, power.job, integers_of(power)).has_value());
  CHECK(!solve_exactly(gmp, large.job, integers_of(large)));
}

// Fractions of 64 n bits above and below, modulo a number that is far shorter than both together.
void lattices(const Gmp& gmp) {
  context = "a common denominator";
  Random random(1);
  const auto number = [&](size_t limbs) {
    std::vector<u64> words(limbs);
    for (u64& word : words) word = random() | 1;
    return Integer(gmp, view(words.data(), limbs, limbs % 2 && random() % 2));
  };
  for (const size_t n : {4, 8, 40, 120}) {
    for (const size_t limbs : {n + n / 4 - 1, n + n / 4 + 1, 2 * n + 4}) {
      Integer modulus = number(limbs), denominator(gmp), common(gmp), inverse(gmp), other(gmp);
      modulus.size = std::abs(modulus.size);
      while (!common.is_one())
        gmp.gcdext(&common, &inverse, &other, &(denominator = number(n)), &modulus);
      std::vector<Integer> residues;
      while (residues.size() < lattice_residues) {
        Integer& residue = residues.emplace_back(number(n));
        gmp.mul(&residue, &residue, &inverse), gmp.tdiv_r(&residue, &residue, &modulus);
      }
      const std::optional<Integer> found = common_denominator(gmp, residues, modulus);
      CHECK(limbs < n + n / 4 ? !found : found && !gmp.cmpabs(&*found, &denominator));
    }
  }
}

Modulus batch_below(u64& prime) {
  Modulus made;
  while (made.primes.size() < primes_per_element)
    made.primes.push_back(prime = previous_prime(prime));
  return made;
}

struct PlainHost : Host {
  u64 random_prime() override { return prime = previous_prime(prime); }
  u64 prime = 1'500'000'000;
};

// It hands every other batch to a worker, which repeats the try for itself.
struct SharingHost : PlainHost {
  explicit SharingHost(Lifting& worker) : worker(worker) { has_workers = true; }
  void begin(const Origin& origin) override { worker.repeat(origin); }
  Done share(std::vector<Batch>& batches) override {
    Done done;
    for (; batches.size() > done.size(); batches.pop_back())
      done.emplace_back(batches.back(), worker.work_on(batches.back()));
    return done;
  }
  Lifting& worker;
};

void lift(const Gmp& gmp, const Domain& domain, const Job& job, const Fractions& input) {
  const auto fresh = [&] { return Lifting(gmp, *available_loops()[0], domain, job, input, 1); };
  Lifting alone = fresh(), sharing = fresh(), worker = fresh();
  PlainHost plain;
  SharingHost host(worker);
  CHECK(alone.finish(plain, job.provable()) && sharing.finish(host, job.provable()));
  CHECK(!alone.run().result().tails.empty());
  CHECK(alone.run().rows_to_bytes() == sharing.run().rows_to_bytes());
}

void quotients(const Gmp& gmp) {
  context = "quotients";
  Example chains = katsura(degrevlex(8));
  chains.job.mode = Mode::provable;
  const Family family({}, chains.job, integers_of(chains));
  LearnedRun run(gmp, *available_loops()[0], family);
  CHECK(run.learn({{previous_prime(1'500'000'000)}, {}}, 1));
  for (u64 prime = u64{1} << 31;
       run.reconstruct(LearnedRun::Stage::lifted) != LearnedRun::Stage::lifted;)
    CHECK(run.replay({batch_below(prime)}));
  const std::unique_ptr<ZeroTest> test = run.proof();
  const double work = test->work();
  test->shortened();
  CHECK(test->work() < work / 2);
}

// Returns the lifted rows and the number of batches that were unlucky. They come from `prime` down.
std::pair<std::string, size_t> lift_from(u64 prime, const Gmp& gmp, const Example& example) {
  const Family family({}, example.job, integers_of(example));
  LearnedRun lifting(gmp, *available_loops()[0], family);
  CHECK(lifting.learn({{previous_prime(1'500'000'000)}, {}}, 1));
  size_t replays = 0;
  for (; lifting.reconstruct(LearnedRun::Stage::lifted) != LearnedRun::Stage::lifted; replays += 2)
    CHECK(lifting.replay({batch_below(prime), batch_below(prime)}));
  return {lifting.rows_to_bytes(), replays - lifting.batches()};
}

// A prime that is a coefficient makes a pivot vanish in its own lane, in one step or another.
void planted_primes(const Gmp& gmp) {
  context = "a working prime as a coefficient";
  Example example;
  for (const auto& f : std::vector<std::vector<std::vector<u64>>>{
           {{2}, {1, 0, 1}, {1}, {0, 1}, {}}, {{0, 2}, {0, 1, 1}}, {{0, 0, 2}, {0, 0, 1}, {}}}) {
    for (const std::vector<u64>& exponents : f)
      example.add_term(i64(example.coefficients.size()) % 4 + 1, exponents);
    example.end_polynomial();
  }
  const Task tasks[] = {FindBasis(), FindBasis(), MinimalPolynomial{0, true}};
  for (size_t way = 0; way < std::size(tasks); ++way) {
    example.job.order = way == 1 ? lex(3) : degrevlex(3);
    example.job.task = tasks[way];
    if (way == 1) std::get<FindBasis>(example.job.task).restriction = Restriction::graded_only;
    size_t unlucky = 0;
    u64 prime = u64{1} << 31;
    for (size_t lane = 0; lane < primes_per_element; ++lane) {
      prime = previous_prime(prime);
      for (size_t j = 0; j < example.coefficients.size(); ++j) {
        Example planted = example;
        planted.coefficients[j] = i64(prime);
        const auto [rows, lost] = lift_from(u64{1} << 31, gmp, planted);
        CHECK(rows == lift_from(2'000'000'000, gmp, planted).first);
        unlucky += lost;
      }
    }
    CHECK(unlucky >= 3 * primes_per_element);
  }
}

}  // namespace

int main() {
  void* const library = dlopen("libgmp.so.10", RTLD_NOW);
  if (!library) return std::puts("there is no GMP for this processor"), 77;  // meson's "skipped"
  const Gmp gmp(library);
  exact_arithmetic(gmp);
  Observer observer;
  Run run(observer, 3, 0);
  const Run::Scope scope(run);
  lattices(gmp);
  planted_primes(gmp);
  for (Example example : {cyclic(degrevlex(6)), cyclic(lex(5)), quadrics(degrevlex(6), 6, 20),
                          quadrics(lex(4), 4, 20), quadrics(lex(4), 3, 9)}) {
    context = std::to_string(example.coefficients.size()) + " terms";
    const Fractions input = integers_of(example);
    for (const auto& [provable, homogenised] :
         {std::pair{false, false}, {true, false}, {true, true}}) {
      example.job.mode = provable ? Mode::provable : Mode::signatures;
      example.job.task = FindBasis{homogenised ? Restriction::homogenised : Restriction::any_route};
      lift(gmp, {}, example.job, input);
    }
  }
  quotients(gmp);
  // The first term times a parameter, over the rationals and over a finite field.
  const auto field = make_field({32003}, {}, *available_loops()[0]);
  for (const Field* finite : {static_cast<Field*>(nullptr), field.get()}) {
    context = "a parameter";
    Example example = quadrics(degrevlex(3), 3, 9);
    System& system = example.job.system;
    system.powers.insert(system.powers.begin() + system.power_ends[0], {3, 1});
    for (u64& end : system.power_ends) end += 2;
    example.job.mode = Mode::provable;
    lift(gmp, {finite, 1}, example.job, integers_of(example));
  }
  return report();
}
