// Whole runs without Sage, for the sanitizers and for other processors. Signature rounds and plain
// rounds must agree, on any number of threads and on every instruction set.
#include "basis/f4.hpp"
#include "check.hpp"
#include "fields/fields.hpp"
#include "systems.hpp"

using namespace ssg;
using Numbers = std::vector<u64>;

namespace {

u64 last_multiply_adds;

// Each polynomial as the exponents and coefficient words of its terms.
std::vector<Numbers> basis(const Example& example, const Field& field, unsigned threads = 1,
                           size_t memory_limit = 0, Observer&& observer = Observer()) {
  Run run(observer, threads, memory_limit);
  const Run::Scope scope(run);
  const size_t terms = example.coefficients.size();
  Buffer row = field.row(terms), element = field.row(1);
  Numbers words(field.limbs);
  for (size_t j = 0; j < terms; ++j) {
    words[0] = u64(std::abs(example.coefficients[j]));
    field.read(element.data(), words.data(), 1);
    if (example.coefficients[j] < 0) field.scale(element.data(), field.minus_one(), 1);
    field.copy(row.data(), j, element.data(), 0);
  }
  Workspace workspace(field, nullptr);
  const Basis result =
      solve(workspace, example.job, *workspace.adopt(std::move(row), terms)).result;

  last_multiply_adds = workspace.multiply_adds;

  std::vector<Numbers> found;
  for (const Polynomial& f : result.polynomials) {
    Numbers& flat = found.emplace_back();
    const auto add_monomial = [&](Monomial m) {
      for (size_t v = 0; v < result.monoid->variables(); ++v)
        flat.push_back(result.monoid->exponent(m, v));
    };
    add_monomial(f.lead());
    for (size_t j = 0; j < f.length(); ++j) {
      if (field.is_zero(f.row(), j)) continue;
      add_monomial(f.monomial(j));
      field.copy(element.data(), 0, f.row(), j);
      field.write(words.data(), element.data(), 1);
      flat.insert(flat.end(), words.begin(), words.end());
    }
  }
  return found;
}

void every_field() {
  const u64 ones = ~u64{0};
  const std::pair<Numbers, Numbers> fields[] = {{{2}, {}},
                                                {{251}, {}},
                                                {{32003}, {}},
                                                {{65521}, {}},
                                                {{2147483647}, {}},
                                                {{ones - 58}, {}},
                                                {{ones, ones / 2}, {}},
                                                {{ones - 18, ones, ones, ones / 2}, {}},
                                                {{2}, {1, 1, 0, 1, 1, 0, 0, 0}},
                                                {{3}, {1, 2, 0, 0, 0}},
                                                {{2147483647}, {1, 0}}};
  for (const auto& [p, modulus] : fields) {
    const u64 most = std::min<u64>(p[0] - 1, 200);
    for (Example example : {cyclic(degrevlex(5)), cyclic(lex(5)), quadrics(degrevlex(6), 6, most),
                            quadrics(lex(5), 5, most), quadrics(lex(4), 3, most),
                            with_power(cyclic(degrevlex(5)), 1001)}) {
      context = "characteristic " + std::to_string(p[0]) + ", " +
                std::to_string(example.coefficients.size()) + " terms";
      const auto expected = basis(example, *make_field(p, modulus, portable_loops));
      example.job.mode = Mode::plain;
      for (const Loops* const* loops = available_loops(); *loops; ++loops)
        CHECK(basis(example, *make_field(p, modulus, **loops)) == expected);
    }
  }
}

void known_sizes(const Field& field) {
  context = "sizes";
  CHECK(basis(cyclic(degrevlex(6)), field).size() == 45);
  CHECK(basis(cyclic(lex(6)), field).size() == 17);
  CHECK(basis(quadrics(degrevlex(5), 6, 200), field) == std::vector<Numbers>{Numbers(5)});
}

void threads(const Field& field) {
  context = "threads";
  for (const Example& example :
       {cyclic(degrevlex(7)), quadrics(degrevlex(10), 10, 200), quadrics(lex(9), 9, 200)}) {
    const auto expected = basis(example, field);
    for (const unsigned count : {2, 5}) CHECK(basis(example, field, count) == expected);
  }
}

// Regular sequences, whose counts spare rows, and systems that leave the count in a late degree.
// Over GF(3) and GF(5) that happens by itself.
void counts() {
  for (const u64 p : {3, 5, 32003}) {
    const auto field = make_field({p}, {}, *available_loops()[0]);
    for (Example example : {katsura(degrevlex(9)), quadrics(degrevlex(8), 8, 2),
                            quadrics(degrevlex(9), 11, 2), quadrics(degrevlex(9), 7, 2)}) {
      if (std::ranges::any_of(example.coefficients, [&](i64 c) { return c % i64(p) == 0; }))
        continue;
      context = "counts modulo " + std::to_string(p);
      const auto exact = basis(example, *field);
      example.job.seed = p;
      CHECK(basis(example, *field, 3) == exact);
      example.job.mode = Mode::plain;
      CHECK(basis(example, *field) == exact);
    }
  }
  basis(katsura(degrevlex(11)), *make_field({2147483647}, {}, *available_loops()[0]));
  CHECK(last_multiply_adds < 420'000'000);
}

// x^2 + y and y + z: the variable y leaves the tail of the first, once its degree is reached.
void substitution(const Field& field) {
  context = "substitution";
  Observer observer;
  Run scope_of(observer, 1, 0);
  const Run::Scope scope(scope_of);
  Example example;
  example.add_term(1, {2}), example.add_term(1, {0, 1}), example.end_polynomial();
  example.add_term(1, {0, 1}), example.add_term(1, {0, 0, 1}), example.end_polynomial();
  Buffer row = field.row(4);
  field.read(row.data(), Numbers(4, 1).data(), 4);
  Workspace workspace(field, nullptr);
  const Monoid monoid(degrevlex(3), 8);
  const Ring ring{monoid, workspace};
  PlainRun run(ring);
  run.add_elements(load(ring, example.job.system, *workspace.adopt(std::move(row), 4)), {2, 1});
  const auto tail_holds = [&](size_t variable) {
    const Polynomial f = run.minimal_elements()[1];
    return f.length() == 1 && monoid.exponent(f.monomial(0), variable) == 1;
  };
  run.substitute_up_to(1);
  CHECK(tail_holds(1));
  run.substitute_up_to(2);
  CHECK(tail_holds(2));
}

// The leak checker sees whatever an exception leaves behind.
void stopping(const Field& field) {
  struct Impatient : Observer {
    explicit Impatient(unsigned rounds) : rounds(rounds) {}
    void round(const RoundReport&) override {
      if (!rounds--) throw Interrupted{};
    }
    unsigned rounds;
  };
  context = "stopping";
  const Example example = cyclic(lex(6));
  const auto expected = basis(example, field);
  unsigned refusals = 0;
  for (size_t limit = 100;; limit += limit / 8, ++refusals) {
    try {
      CHECK(basis(example, field, 2, limit) == expected);
      break;
    } catch (const MemoryLimitExceeded&) {
    }
  }
  CHECK(refusals > 20);
  for (unsigned rounds = 0; rounds < 12; ++rounds) {
    bool stopped = false;
    try {
      basis(example, field, 2, 0, Impatient(rounds));
    } catch (const Interrupted&) {
      stopped = true;
    }
    CHECK(stopped);
  }
}

}  // namespace

int main() {
  const auto field = make_field({32003}, {}, *available_loops()[0]);
  every_field();
  known_sizes(*field);
  counts();
  substitution(*field);
  threads(*field);
  stopping(*field);
  return report();
}
