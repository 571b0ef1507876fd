#include "basis/system.hpp"

#include <map>

namespace ssg {

void System::pack_bare(const Monoid& monoid, Word* m, size_t term) const {
  size_t position = 0;
  for (size_t i = term ? power_ends[term - 1] : 0; i < power_ends[term]; i += 2)
    powers[i] == Order::by_position ? void(position = powers[i + 1])
                                    : monoid.put(m, powers[i], powers[i + 1]);
  monoid.put_position(m, position);
}

bool System::repeats_monomials(size_t i) const {
  const size_t first = first_term(i), n = term_ends[i] - first;
  if (!i || first - first_term(i - 1) != n) return false;
  const u64 begin = power_ends[first - 1], size = power_ends[first + n - 1] - begin;
  for (size_t t = first; t < first + n; ++t)
    if (power_ends[t] != power_ends[t - n] + size) return false;
  const u64* const own = powers.data() + begin;
  return begin - (first > n ? power_ends[first - n - 1] : 0) == size &&
         std::equal(own, own + size, own - size);
}

size_t System::top_terms(const std::vector<i64>& degrees) const {
  size_t count = 0;
  for (size_t i = 0, term = 0, power = 0; i < size(); ++i, checkpoint()) {
    std::map<u128, size_t> by_degree;
    for (; term < term_ends[i]; ++term) {
      u128 degree = 0;
      for (; power < power_ends[term]; power += 2)
        if (powers[power] < degrees.size())
          degree += u128{powers[power + 1]} * u64(degrees[powers[power]]);
      ++by_degree[degree];
    }
    count += by_degree.rbegin()->second;
  }
  return count;
}

Vec<Buffer> LoadStep::replay(const Field& field, const Sources& sources, bool& fits) const {
  Vec<Buffer> rows;
  Buffer factor = field.row(1);
  Poller poller;
  for (const Vec<u32>& places : terms) {
    if (field.is_zero(sources[0], places[0])) return fits = false, Vec<Buffer>();
    u8* const row = rows.emplace_back(field.row(places.size() - 1)).data();
    field.copy(factor.data(), 0, sources[0], places[0]);
    field.negated_inverse(factor.data(), factor.data());
    field.gather(row, sources[0], places.data() + 1, places.size() - 1);
    field.scale(row, factor.data(), places.size() - 1);
    poller.step(1000 + places.size());
  }
  return rows;
}

Polynomials load(Ring ring, const System& system, const Coefficients& coefficients) {
  const Monoid& monoid = ring.monoid;
  ring.workspace.spend(10 * system.terms());
  auto step = std::make_unique<LoadStep>();
  Vec<std::shared_ptr<Support>> supports;
  WordList monomials(monoid.words());
  Poller poller;
  for (size_t i = 0; i < system.size(); ++i) {
    const size_t first = system.first_term(i), n = system.term_ends[i] - first;
    Vec<u32>& places = step->terms.emplace_back(n);
    // Generators often have the same monomials, and then share their columns.
    if (system.repeats_monomials(i)) {
      std::ranges::transform(step->terms[i - 1], places.begin(), [&](u32 t) { return u32(t + n); });
      const std::shared_ptr<Support> support = supports.back();
      support->leads.emplace();
      monoid.copy(support->leads[support->leads.size() - 1], support->leads[0]);
      supports.push_back(support);
      poller.step(5 * n);
      continue;
    }
    monomials.resize(0);
    monomials.resize(n);
    for (u32 j = 0; j < n; ++j, poller.step(50))
      system.pack(monoid, monomials[places[j] = j], first + j);
    const auto greater = [&](u32 a, u32 b) { return monoid.less(monomials[b], monomials[a]); };
    const auto descend = [&] {
      return std::ranges::adjacent_find(places, std::not_fn(greater)) == places.end();
    };
    if (!descend() && (sort(places, greater), !descend()))
      throw std::invalid_argument("a polynomial has a monomial twice");
    Support& support = *supports.emplace_back(make_counted<Support>(monoid.words()));
    support.tail.reserve(n - 1);
    for (size_t j = 0; j < n; ++j) (j ? support.tail : support.leads).push(monomials[places[j]]);
    for (u32& place : places) place += u32(first);
  }

  bool fits = true;
  Vec<Buffer> rows = step->replay(ring.field(), {coefficients.row.data()}, fits);
  if (!fits) ring.workspace.give_up();
  Polynomials polynomials;
  step->inputs = {coefficients.id};
  for (size_t i = 0; i < rows.size(); ++i) {
    polynomials.push_back(
        {supports[i], ring.workspace.adopt(std::move(rows[i]), supports[i]->tail.size()), 0, 0});
    SSG_INVARIANT(terms_descend(monoid, polynomials.back()));
    step->outputs.push_back(polynomials.back().coefficients->id);
  }
  if (ring.workspace.trace) ring.workspace.trace->record(std::move(step));
  return polynomials;
}

Polynomials rewrite(const Basis& from, const Monoid& to) {
  const Monoid& old = *from.monoid;
  const bool homogenise = to.variables() > old.variables();
  Poller poller;
  const auto move = [&](WordList& list, Monomial m, u64 degree) {
    Word* const out = list.emplace();
    to.put_position(out, old.position(m));
    old.for_each_power(m, [&](u32 v, u64 e) {
      if (v < to.variables()) to.put(out, v, e);
    });
    if (homogenise) to.put(out, old.variables(), degree - old.degree(m));
    to.complete(out);
    poller.step(100);
  };
  std::map<const Support*, std::shared_ptr<Support>> moved;
  Polynomials result = from.polynomials;
  for (Polynomial& f : result) {
    if (homogenise) {
      auto support = make_counted<Support>(to.words());
      move(support->leads, f.lead(), old.degree(f.lead()));
      for (size_t j = 0; j < f.length(); ++j)
        move(support->tail, f.monomial(j), old.degree(f.lead()));
      f = {support, f.coefficients, 0, 0};
      continue;
    }
    std::shared_ptr<Support>& support = moved[f.support.get()];
    if (!support) {
      support = make_counted<Support>(to.words());
      for (size_t j = 0; j < f.support->leads.size(); ++j)
        move(support->leads, f.support->leads[j], 0);
      for (size_t j = 0; j < f.support->tail.size(); ++j)
        move(support->tail, f.support->tail[j], 0);
    }
    f.support = support;
  }
  return result;
}

}  // namespace ssg
