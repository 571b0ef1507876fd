#include "integers/strong.hpp"

#include <optional>

#include "integers/accumulator.hpp"

namespace ssg {
namespace {

constexpr u64 unit = 1, high_degree = 128, short_length = 32;

Mpz negated(Mpz number) { return number.size = -number.size, number; }

class StrongRun {
 public:
  StrongRun(const Gmp& gmp, const Monoid& monoid, Tally& tally)
      : gmp_(gmp),
        monoid_(monoid),
        tally_(tally),
        pairs_(gmp, monoid, elements_),
        row_(gmp, monoid, elements_) {}

  void add_generators(const System& system, const IntegerList& coefficients) {
    for (size_t i = 0; i < system.size(); ++i) {
      IntegerPolynomial f(monoid_.words());
      for (size_t term = system.first_term(i); term < system.term_ends[i]; ++term) {
        Scratch m(monoid_.words());
        system.pack(monoid_, m, term);
        f.push(m, coefficients[term]);
        f.sugar = std::max(f.sugar, monoid_.degree(m));
      }
      generators_[f.sugar].push_back(std::move(f));
    }
  }

  IntegerPolynomials run() && {
    while (!pairs_.empty() || !generators_.empty()) round();
    reduce_tails(0, false);
    IntegerPolynomials basis;
    for (const u32 a : by_ascending_lead()) basis.push_back(std::move(elements_[a]));
    std::ranges::reverse(basis);
    return basis;
  }

 private:
  void round() {
    const auto start = Clock::now();
    const size_t before = elements_.size();
    const u64 zeros = tally_.zero_reductions;
    const bool of_generators =
        pairs_.empty() ||
        (!generators_.empty() && generators_.begin()->first <= pairs_.next_degree());
    const u64 degree = of_generators ? generators_.begin()->first : pairs_.next_degree();
    if (of_generators) {
      auto given = generators_.extract(generators_.begin());
      for (const IntegerPolynomial& f : given.mapped()) load_generator(f), insert(degree);
    } else {
      for (const TermPairs::Pair& pair : pairs_.take_least_degree())
        if (!pairs_.is_needless(pair)) load(pair), insert(degree);
    }
    if (elements_.size() > before) reduce_tails(before, true);
    const u64 added = elements_.size() - before, zero = tally_.zero_reductions - zeros;
    observer().round({degree, added + zero, row_.columns(), added, zero,
                      std::chrono::duration<double>(Clock::now() - start).count()});
  }

  // Division would pass through every monomial below a high power.
  void load_generator(const IntegerPolynomial& f) {
    if (elements_.empty() || f.sugar < high_degree) return row_.add(f, f.lead(), view(&unit, 1));
    IntegerPolynomials terms;
    for (size_t j = 0; j < f.size(); ++j)
      terms.push_back(short_remainder(f.monomials[j]).value_or(as_polynomial(f.monomials[j])));
    for (size_t j = 0; j < f.size(); ++j)
      if (terms[j].size()) row_.add(terms[j], terms[j].lead(), f.coefficients[j]);
  }

  IntegerPolynomial as_polynomial(Monomial m) const {
    IntegerPolynomial f(monoid_.words());
    return f.push(m, view(&unit, 1)), f;
  }

  // By repeated squaring, for as long as the remainders are short.
  std::optional<IntegerPolynomial> short_remainder(Monomial m) {
    if (monoid_.degree(m) < high_degree / 16) return as_polynomial(m);
    Scratch half(monoid_.words()), odd(monoid_.words()), lead(monoid_.words());
    monoid_.for_each_power(
        m, [&](u32 v, u64 e) { monoid_.put(half, v, e / 2), monoid_.put(odd, v, e % 2); });
    monoid_.complete(half), monoid_.complete(odd);
    const std::optional<IntegerPolynomial> root = short_remainder(half);
    if (!root || root->size() > short_length) return std::nullopt;
    for (size_t j = 0; j < root->size(); ++j) {
      monoid_.multiply(lead, root->lead(), root->monomials[j]);
      monoid_.multiply(lead, lead, odd);
      row_.add(*root, lead, root->coefficients[j]);
    }
    return row_.take_remainder(false, true);
  }

  void load(const TermPairs::Pair& pair) {
    const IntegerPolynomial &f = elements_[pair.older], &g = elements_[pair.newer];
    const Mpz a = f.leading(), b = g.leading();
    Integer s(gmp_), t(gmp_), common(gmp_);
    if (pair.for_gcd) {
      gmp_.gcdext(&common, &s, &t, &a, &b);
    } else {
      gmp_.divexact(&s, &pair.coefficient, &a);
      gmp_.divexact(&t, &pair.coefficient, &b);
      t.size = -t.size;
    }
    row_.add(f, pair.lcm.data(), s);
    row_.add(g, pair.lcm.data(), t);
  }

  // Makes an element of the row's remainder. If another's leading monomial divides its own, their
  // combination with the gcd of both coefficients takes its place, and it is divided again.
  void insert(u64 degree) {
    IntegerPolynomial f = row_.take_remainder(false, true);
    while (f.size()) {
      const u32 r = row_.reducer_of(f.lead());
      const Mpz a = f.leading(), b = r == none ? view(nullptr, 0) : elements_[r].leading();
      Integer s(gmp_), t(gmp_), common(gmp_);
      gmp_.gcdext(&common, &s, &t, &a, &b);
      row_.add(f, f.lead(), s);
      if (r != none) row_.add(elements_[r], f.lead(), t);
      elements_.push_back(row_.take_remainder(true, true));
      elements_.back().sugar = std::max(degree, monoid_.degree(f.lead()));
      pairs_.add_last();
      ++tally_.elements_added;
      if (!t.size) return;
      row_.add(f, f.lead(), view(&unit, 1));
      f = row_.take_remainder(false, true);
    }
    ++tally_.zero_reductions;
  }

  Vec<u32> by_ascending_lead() const {
    Vec<u32> order = pairs_.minimal();
    std::ranges::sort(order, [&](u32 a, u32 b) {
      return monoid_.less(elements_[a].lead(), elements_[b].lead());
    });
    return order;
  }

  // Reduces the minimal elements that lie above one of those from `first` on.
  void reduce_tails(size_t first, bool least_in_size) {
    bool is_stale = false;
    for (const u32 a : by_ascending_lead()) {
      if (!(is_stale |= a >= first)) continue;
      row_.add(elements_[a], elements_[a].lead(), view(&unit, 1));
      IntegerPolynomial f = row_.take_remainder(true, least_in_size);
      f.sugar = elements_[a].sugar;
      const bool moved = !(f.monomials == elements_[a].monomials);
      elements_[a] = std::move(f);
      if (moved) row_.forget_multiples(a);
    }
  }

  const Gmp& gmp_;
  const Monoid& monoid_;
  Tally& tally_;
  std::map<u64, IntegerPolynomials> generators_;
  IntegerPolynomials elements_;
  TermPairs pairs_;
  Accumulator row_;
};

}  // namespace

Lifted strong_basis(const Gmp& gmp, const Job& job, const IntegerList& coefficients, Tally& tally) {
  check(job, coefficients.size());
  for (unsigned bits = 8; bits <= 64; bits *= 2) try {
      Lifted found;
      Solution& solution = found.solution;
      const auto monoid = solution.result.monoid = std::make_shared<const Monoid>(job.order, bits);
      StrongRun run(gmp, *monoid, tally = {});
      run.add_generators(job.system, coefficients);
      for (const IntegerPolynomial& f : std::move(run).run()) {
        auto support = make_counted<Support>(monoid->words());
        support->leads.push(f.lead());
        support->tail = f.monomials;
        solution.result.polynomials.push_back({support, nullptr, 0, 0});
        auto tail = std::make_shared<Fractions>();
        for (size_t j = 0; j < f.size(); ++j) tail->numerators.push(negated(f.coefficients[j]));
        found.tails.push_back(std::move(tail));
      }
      solution.tails_only = true;
      solution.route = "pairs over the integers";
      return found;
    } catch (const ExponentOverflow&) {
    }
  throw std::overflow_error("a weighted degree does not fit 63 bits");
}

}  // namespace ssg
