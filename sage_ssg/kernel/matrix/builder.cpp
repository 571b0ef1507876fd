#include "matrix/builder.hpp"

#include "monomials/sorting.hpp"

namespace ssg {
namespace {

// The table of shared patterns must have room for one from each of so many columns.
constexpr size_t columns_at_once = 4096;
constexpr u64 term_cost = 4, column_cost = 150;  // in nanoseconds

void gather(WordList& to, auto&& monomial_at) {
  with_constant<1, 2, 3, 4>(to.words(), [&](auto words) {
    parallel_each(to.size(), 10, [&, words](size_t i) {
      std::memcpy(to[i], monomial_at(i), words * sizeof(Word));
    });
  });
}

}  // namespace

MatrixBuilder::MatrixBuilder(Ring ring, const Polynomials& sources, Leftovers* leftovers,
                             bool skips_zeros)
    : ring_(ring),
      sources_(sources),
      skips_zeros_(skips_zeros),
      leftovers_(skips_zeros ? leftovers : nullptr),
      lookups_(leftovers_ && *leftovers_ ? std::move(*leftovers_)
                                         : std::make_unique<Lookups>(ring)) {}

void MatrixBuilder::add_reducer(u32 source, Monomial lead) {
  const Line line = multiple(source, lead);
  reducer_at_.resize(reached_.size(), none);
  reducer_at_[line.lead] = u32(matrix_.reducers.lines.size());
  matrix_.reducers.lines.push_back(line);
}

// Returns the place.
u32 MatrixBuilder::reach(u32 id) {
  if (id >= place_of_.size()) place_of_.resize(lookups_->ids(), none);
  if (place_of_[id] == none) place_of_[id] = u32(reached_.size()), reached_.push_back(id);
  return place_of_[id];
}

Line MatrixBuilder::multiple(u32 source, Monomial lead) {
  const u32 id = lookups_->id_of(lead), place = reach(lookups_->representative(id));
  lookups_->announce(1);
  return multiple(source, id, place, lookups_->hint(sources_[source], id));
}

Line MatrixBuilder::multiple(u32 source, u32 id, u32 place, Lookups::Hint hint) {
  const Polynomial& f = sources_[source];
  const auto [number, columns, size] = lookups_->use(f, id, hint);
  if (number == searched_.size()) searched_.push_back({size, none});
  const u32 start = std::min(f.start, size);
  return {columns + start, size - start, place, source, number};
}

// Reaches the j-th monomial of the line's pattern, unless the line has a zero there.
bool MatrixBuilder::try_term(const Line& line, u32 start, u32 j) {
  if (skips_zeros_ && ring_.field().is_zero(sources_[line.source].row(), j - start)) return false;
  const u32 id = line.columns[j - start];
  reach(id == Lookups::forgotten ? lookups_->recall(line.pattern, j) : id);
  return true;
}

// Reaches the monomials of a line. Nearly all have been reached before.
void MatrixBuilder::follow(const Line& line) {
  if (!line.length) return;
  const Polynomial& f = sources_[line.source];
  const u32* const ids = line.columns - f.start;
  Searched& searched = searched_[line.pattern];
  if (searched.gaps != none)
    std::erase_if(gaps_[searched.gaps], [&](u32 j) {
      return place_of_[ids[j]] != none || (j >= f.start && try_term(line, f.start, j));
    });
  const u32* place_of = place_of_.data();
  for (u32 j = f.start, end = searched.from; j < end; ++j) {
    if (place_of[ids[j]] != none) [[likely]]
      continue;
    if (try_term(line, f.start, j)) {
      place_of = place_of_.data();
      continue;
    }
    if (searched.gaps == none) searched.gaps = u32(gaps_.size()), gaps_.emplace_back();
    gaps_[searched.gaps].push_back(j);
  }
  searched.from = std::min(searched.from, f.start);
}

void MatrixBuilder::find_reducers(size_t first, size_t count, const Choose& choose) {
  Vec<Line>& reducers = matrix_.reducers.lines;
  Vec<std::pair<u32, Lookups::Hint>> choices(count);
  lookups_->announce(count);
  parallel_each(count, column_cost, [&](size_t i) {
    const u32 id = reached_[first + i];
    const u32 source = reducer_at_[first + i] == none ? choose(lookups_->monomial(id)) : none;
    choices[i] = {source, source == none ? Lookups::Hint() : lookups_->hint(sources_[source], id)};
  });
  for (size_t i = 0; i < count; ++i) {
    if (choices[i].first == none) continue;
    reducer_at_[first + i] = u32(reducers.size());
    reducers.push_back(
        multiple(choices[i].first, reached_[first + i], u32(first + i), choices[i].second));
  }
}

// The tails of some reducers bring the columns of the next.
BuiltMatrix MatrixBuilder::finish(const Choose& choose) && {
  const Vec<Line>& reducers = matrix_.reducers.lines;
  size_t followed = 0;
  const auto follow_from = [&](const Vec<Line>& lines, size_t first) {
    ring_.workspace.spend(lookups_->look_up() * (term_cost + ring_.monoid.words()));
    place_of_.resize(lookups_->ids(), none);
    Poller poller;
    for (; first < lines.size(); poller.step(20 + lines[first++].length)) follow(lines[first]);
  };
  follow_from(matrix_.rows, 0);
  for (size_t first = 0, count;; first += count, checkpoint()) {
    follow_from(reducers, std::exchange(followed, reducers.size()));
    if (!(count = std::min(reached_.size() - first, columns_at_once))) break;
    ring_.workspace.spend(count * column_cost);
    reducer_at_.resize(reached_.size(), none);
    find_reducers(first, count, choose);
  }
  WordList monomials = sort_columns();
  matrix_.reducers.patterns = u32(searched_.size());
  matrix_.reducers.plan();
  matrix_.work = elimination_work(matrix_);
  if (leftovers_ && lookups_->is_worth_keeping()) {
    *leftovers_ = std::move(lookups_);
  } else {
    matrix_.patterns = std::move(*lookups_).take_arrays();
  }
  const size_t count = reducers.size();
  return {std::move(matrix_), std::move(monomials), sources_, count};
}

WordList MatrixBuilder::sort_columns() {
  const Monoid& monoid = ring_.monoid;
  const u32 count = u32(reached_.size());
  matrix_.has_spare_column = skips_zeros_;
  matrix_.columns = count + matrix_.has_spare_column;
  WordList unsorted(monoid.words()), monomials(monoid.words());
  unsorted.resize(count), monomials.resize(count);
  gather(unsorted, [&](size_t i) { return lookups_->monomial(reached_[i]); });
  const Vec<u32> order = descending(monoid, unsorted[0], count);

  Vec<u32> ids(count), leads(count + 1);
  size_t found = 0;
  Poller poller;
  for (u32 c = 0; c < count; ++c, poller.step(10)) {
    place_of_[ids[c] = reached_[order[c]]] = leads[found] = c;
    found += reducer_at_[order[c]] != none;
  }
  Vec<Line> reducers(found);
  gather(monomials, [&](size_t i) { return unsorted[order[i]]; });
  parallel_each(found, 10, [&](size_t i) {
    reducers[i] = matrix_.reducers.lines[reducer_at_[order[leads[i]]]];
    reducers[i].lead = leads[i];
  });
  matrix_.reducers.lines = std::move(reducers);
  for (Line& row : matrix_.rows) row.lead = place_of_[reached_[row.lead]];
  lookups_->renumber(place_of_, std::move(ids));
  return monomials;
}

}  // namespace ssg
