#include "tasks/recording.hpp"

#include <map>

#include "fields/narrow.hpp"

namespace ssg {
namespace {

constexpr size_t width = primes_per_element;

// A pivot that vanishes in one lane voids all. So lanes need a prime that is so many times the
// number of pivots in all of them.
constexpr u64 room_for_pivots = 3;
// Large matrices fill the lanes with the rows of one system, and need less memory so.
constexpr u64 most_multiply_adds_in_lanes = 200'000'000;

std::string_view powers_of(const System& system, size_t term) {
  const size_t first = term ? system.power_ends[term - 1] : 0;
  return {reinterpret_cast<const char*>(system.powers.data() + first),
          8 * (system.power_ends[term] - first)};
}

void append_term(System& system, std::string_view powers) {
  const auto* const first = reinterpret_cast<const u64*>(powers.data());
  system.powers.insert(system.powers.end(), first, first + powers.size() / 8);
  system.power_ends.push_back(system.powers.size());
}

}  // namespace

TermPlaces::TermPlaces(const System& system) : system_(system), places_(system.size()) {
  for (size_t i = 0; i < system.size(); ++i, checkpoint())
    for (size_t term = system.first_term(i); term < system.term_ends[i]; ++term)
      places_[i].emplace(powers_of(system, term), u32(term));
}

void TermPlaces::widen(System& system, Words& words, const Vec<const System*>& others) {
  if (!system.terms()) throw std::invalid_argument("a shape needs a term");
  const size_t limbs = words.size() / system.terms();
  const TermPlaces own(system);
  Vec<std::map<std::string_view, size_t>> further(system.size());
  for (const System* other : others) {
    if (other->size() != system.size() || *other == system) continue;
    Vec<std::pair<size_t, std::string_view>> its_own;
    for (size_t i = 0; i < system.size(); ++i, checkpoint())
      for (size_t term = other->first_term(i); term < other->term_ends[i]; ++term)
        if (!own.places_[i].contains(powers_of(*other, term)))
          its_own.emplace_back(i, powers_of(*other, term));
    if (4 * its_own.size() > other->terms()) continue;  // that is another shape
    for (const auto& [i, powers] : its_own) ++further[i][powers];
  }
  System wide;
  Words padded;
  for (size_t i = 0; i < system.size(); ++i) {
    for (size_t term = system.first_term(i); term < system.term_ends[i]; ++term) {
      append_term(wide, powers_of(system, term));
      padded.insert(padded.end(), &words[term * limbs], &words[term * limbs] + limbs);
    }
    for (const auto& [powers, count] : further[i])
      if (2 * count > others.size()) append_term(wide, powers);
    padded.resize(wide.terms() * limbs);
    wide.term_ends.push_back(wide.terms());
  }
  system = std::move(wide), words = std::move(padded);
}

std::optional<Words> TermPlaces::place(const System& other, const Words& words) const {
  if (other.size() != system_.size()) return std::nullopt;
  if (other == system_) return words;
  const size_t limbs = words.size() / other.terms();
  Words placed(system_.terms() * limbs);
  for (size_t i = 0; i < other.size(); ++i, checkpoint()) {
    size_t next = system_.first_term(i);  // most terms follow one another
    for (size_t term = other.first_term(i); term < other.term_ends[i]; ++term, ++next) {
      if (next >= system_.term_ends[i] || powers_of(system_, next) != powers_of(other, term)) {
        const auto found = places_[i].find(powers_of(other, term));
        if (found == places_[i].end()) return std::nullopt;
        next = found->second;
      }
      std::copy_n(&words[term * limbs], limbs, &placed[next * limbs]);
    }
  }
  return placed;
}

Recording::Recording(const Field& field, u64 prime, const Loops& loops, Job job, const Words& words)
    : field_(field),
      prime_(prime),
      loops_(loops),
      job_(std::move(job)),
      places_(job_.system),
      workspace_(field, &trace_) {
  if (job_.known.held.monoid) throw std::invalid_argument("a recording cannot start from a basis");
  solution_ = solve(workspace_, job_, words);
  Vec<u32> results;
  for (const Polynomial& f : solution_.result.polynomials)
    results.push_back(f.coefficients->id), tail_terms_ += f.length();
  trace_.keep_all(workspace_);
  trace_.set_results(results);
  workspace_.recorded = {};
}

Words Recording::own_tails() const {
  Words tails(tail_terms_ * field_.limbs);
  for (u64* next = tails.data(); const Polynomial& f : solution_.result.polynomials)
    field_.write(next, f.row(), f.length()), next += f.length() * field_.limbs;
  return tails;
}

std::optional<Words> Recording::replay_in(const Field& field, const Words& words) const {
  Store store;
  const size_t terms = job_.system.terms();
  field.read(store.emplace_back(field.row(terms)).data(), words.data(), terms);
  if (!trace_.replay(field, store)) return std::nullopt;
  Words tails(tail_terms_ * field.limbs);
  for (u64* next = tails.data(); const Polynomial& f : solution_.result.polynomials) {
    field.write(next, store[f.coefficients->id].data(), f.length());
    next += f.length() * field.limbs;
  }
  return tails;
}

bool Recording::replay_in_lanes(const Words* systems, size_t count,
                                std::optional<Words>* tails) const {
  std::array<u64, width> primes;
  primes.fill(prime_);
  ResidueRing ring(primes.data(), loops_);
  ring.random_digits = {prime_, width, width};
  Words words(width * job_.system.terms());
  for (size_t j = 0; j < words.size(); ++j)
    words[j] = systems[std::min(j % width, count - 1)][j / width];
  std::optional<Words> found;
  try {
    found = replay_in(ring, words);
  } catch (const VanishedPivot&) {
  }
  if (!found) return false;
  for (size_t lane = 0; lane < count; ++lane) {
    Words& own = tails[lane].emplace(tail_terms_);
    for (size_t j = 0; j < tail_terms_; ++j) own[j] = (*found)[j * width + lane];
  }
  return true;
}

Vec<std::optional<Words>> Recording::replay(const Vec<Words>& systems) const {
  for (const Words& words : systems)
    if (words.size() != job_.system.terms() * field_.limbs)
      throw std::invalid_argument("these are not the coefficients of the recording's shape");
  const bool in_lanes = prime_ > room_for_pivots * width * workspace_.tally.elements_added &&
                        workspace_.multiply_adds <= most_multiply_adds_in_lanes;
  const size_t group = in_lanes ? width : 1;
  Vec<std::optional<Words>> tails(systems.size());
  const auto replay_group = [&](unsigned, size_t g) {
    const size_t first = g * group, count = std::min(group, systems.size() - first);
    if (2 * count > width && replay_in_lanes(&systems[first], count, &tails[first])) return;
    for (size_t i = first; i < first + count; ++i) tails[i] = replay_in(field_, systems[i]);
  };
  parallel_for(threads_for(workspace_.work * systems.size()), (systems.size() + group - 1) / group,
               replay_group);
  return tails;
}

Solution Recording::solution_with(const Words& tails) const {
  if (tails.size() != tail_terms_ * field_.limbs)
    throw std::invalid_argument("these are not the tails of the recording's result");
  Solution solution = solution_;
  for (const u64* next = tails.data(); Polynomial& f : solution.result.polynomials) {
    Buffer row = field_.row(f.length());
    field_.read(row.data(), next, f.length()), next += f.length() * field_.limbs;
    f.coefficients = make_counted<Coefficients>(Coefficients{std::move(row), none});
  }
  return solution;
}

}  // namespace ssg
