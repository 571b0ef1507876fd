#include "basis/signature.hpp"

namespace ssg {

// The paper's step 4, for many signatures at once.
void SignatureRun::reduce_least_signatures() {
  Candidates candidates = take_least_signatures();  // (d) and (e)
  if (candidates.elements.empty()) return;
  const u64 degree = candidates.level.second;
  const RoundLog log(degree);
  BuiltMatrix built = build_matrix(std::move(candidates));
  Outcome outcome = reduce_checking_signatures(built, degree);  // (a)
  log.finish(built, outcome);
  count_.learn(outcome);
  add_to_basis(built.matrix, std::move(outcome));  // (b)
}

SignatureRun::SignatureRun(Ring ring, Polynomials generators, ModuleOrder order, bool all_syzygies)
    : ring_(ring),
      monoid_(ring.monoid),
      keys_(monoid_, order),
      basis_(monoid_, keys_, std::move(generators)),
      queue_(monoid_, keys_, basis_, all_syzygies),
      count_(ring, basis_, order),
      syzygy_keys_(keys_.words()) {}

u64 SignatureRun::next_degree() const {
  Scratch signature(monoid_.words());
  keys_.monomial(signature, queue_.least_key());
  return monoid_.degree(signature);
}

// Without a grading, a new element's multiples may fall between any two signatures: one at a time.
SignatureRun::Candidates SignatureRun::take_least_signatures() {
  const auto next_level = [&] {
    return keys_.level(next_degree(), keys_.index(queue_.least_key()));
  };
  Candidates candidates{{}, WordList(keys_.words()), next_level()}, queued = candidates;
  Poller poller;
  do {
    queued.keys.push(queue_.least_key());
    queued.elements.push_back(queue_.pop());
    poller.step(500);
  } while (monoid_.order().graded && !queue_.empty() && next_level() == candidates.level);
  // Signatures of one level do not divide each other, so their verdicts are independent.
  Vec<Verdict> verdicts(queued.elements.size());
  parallel_each(verdicts.size(), 1000,
                [&](size_t i) { verdicts[i] = judge(queued.elements[i], queued.keys[i]); });
  for (size_t i = 0; i < verdicts.size(); ++i, poller.step(200)) {
    if (!survives(verdicts[i], queued.keys[i])) continue;
    SSG_INVARIANT(!i || keys_.less(queued.keys[i - 1], queued.keys[i]));
    candidates.elements.push_back(queued.elements[i]);
    candidates.keys.push(queued.keys[i]);
  }
  return candidates;
}

SignatureRun::Verdict SignatureRun::judge(u32 element, const Word* key) const {
  Scratch signature(monoid_.words());
  keys_.monomial(signature, key);
  return basis_.judge(element, signature);
}

bool SignatureRun::survives(Verdict verdict, const Word* key) {
  if (verdict == Verdict::koszul) add_syzygy(key);
  return verdict == Verdict::needed;
}

void SignatureRun::signature_of(Word* signature, u32 element, Monomial lead) const {
  monoid_.divide(signature, lead, basis_.lead(element));
  monoid_.multiply(signature, signature, basis_.signature(element));
}

SignatureKeys::Level SignatureRun::level_of(u32 element, Monomial lead) const {
  const u64 multiplier = monoid_.degree(lead) - monoid_.degree(basis_.lead(element));
  return keys_.level(multiplier + monoid_.degree(basis_.signature(element)), basis_.index(element));
}

BuiltMatrix SignatureRun::build_matrix(Candidates candidates) {
  MatrixBuilder builder(ring_, basis_.polynomials(), &leftovers_);
  Scratch m(monoid_.words());
  for (size_t i = 0; i < candidates.elements.size(); ++i) {
    const u32 element = candidates.elements[i];
    keys_.monomial(m, candidates.keys[i]);
    monoid_.divide(m, m, basis_.signature(element));
    monoid_.multiply(m, m, basis_.lead(element));
    builder.add_row(element, m);
  }
  const bool graded = monoid_.order().graded;
  BuiltMatrix built = std::move(builder).finish([&](Monomial column) {
    const u32 r = basis_.reducer(column);
    if (r == none || basis_.is_known(r)) return r;
    if (graded) return level_of(r, column) <= candidates.level ? r : none;
    Scratch signature(monoid_.words()), key(keys_.words());
    signature_of(signature, r, column);
    keys_.make(key, signature, basis_.index(r));
    return keys_.less(key, candidates.keys[0]) ? r : none;
  });

  last_reducers_ = built.reducers;

  // Only the reducers of this very level may be barred to a row.
  Matrix& matrix = built.matrix;
  matrix.keys = std::move(candidates.keys);
  for (u32 i = 0; i < matrix.rows.size(); ++i) matrix.rows[i].key = i;
  Poller poller;
  for (Line& reducer : matrix.reducers.lines) {
    const Monomial lead = built.monomials[reducer.lead];
    poller.step(20);
    if (!graded || basis_.is_known(reducer.source)) continue;
    if (level_of(reducer.source, lead) < candidates.level) continue;
    signature_of(m, reducer.source, lead);
    reducer.key = u32(matrix.keys.size());
    keys_.make(matrix.keys.emplace(), m, basis_.index(reducer.source));
  }
  return built;
}

// A reducer that loses its column to a row of lower signature is the lower half of a new pair, of
// this round's degree. So it joins the rows, subject to the criterion.
Outcome SignatureRun::reduce_checking_signatures(BuiltMatrix& built, u64 degree) {
  const u32 candidates = u32(built.matrix.rows.size());
  KeyedTask task{[&](const Line& reducer) {
    const Word* const key = built.matrix.keys[reducer.key];
    return survives(judge(reducer.source, key), key);
  }};
  count_.expect(task, built, degree);
  return Reduction(ring_, built).run_by_keys(std::move(task), [&](const Line& row) {
    return row.key >= candidates;
  });
}

void SignatureRun::add_syzygy(const Word* key) {
  Scratch signature(monoid_.words());
  keys_.monomial(signature, key);
  basis_.add_syzygy(signature, keys_.index(key));
  syzygy_keys_.push(key);
}

void SignatureRun::add_to_basis(const Matrix& matrix, Outcome outcome) {
  Scratch signature(monoid_.words());
  ring_.workspace.tally.zero_reductions += outcome.zeros.size();
  for (const u32 row : outcome.zeros) add_syzygy(matrix.keys[matrix.rows[row].key]);
  for (size_t i = 0; i < outcome.polynomials.size(); ++i) {
    Polynomial& f = outcome.polynomials[i];
    const Word* const key = matrix.keys[matrix.rows[outcome.origins[i]].key];
    if (monoid_.is_cofactor(f.lead())) {
      add_syzygy(key);
      ++ring_.workspace.tally.zero_reductions;
      syzygies_.push_back(std::move(f));
      continue;
    }
    keys_.monomial(signature, key);
    basis_.add(f, signature, keys_.index(key));
    ++ring_.workspace.tally.elements_added;
    if (ring_.is_boolean && !monoid_.is_one(f.lead())) {  // f * f = f is a syzygy
      monoid_.multiply(signature, signature, f.lead());
      basis_.add_syzygy(signature, keys_.index(key));
    }
  }
  basis_.settle();
}

}  // namespace ssg
