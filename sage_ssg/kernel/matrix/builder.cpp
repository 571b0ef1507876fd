#include "matrix/builder.hpp"

#include "monomials/sorting.hpp"

namespace ssg {
namespace {

constexpr u32 piece_size = 2048;  // terms that one thread looks up at a time
// The table of shared patterns must have room for one from each of so many columns.
constexpr size_t columns_at_once = 4096;
constexpr u64 term_cost = 4, column_cost = 150;  // in nanoseconds

}  // namespace

void MatrixBuilder::add_row(u32 source, Monomial lead) {
  shared_.reserve(1);
  matrix_.rows.push_back(multiple(choice_of(source, lead), columns_.insert(lead)));
}

void MatrixBuilder::add_reducer(u32 source, Monomial lead) {
  const u32 column = columns_.insert(lead);
  reducer_at_.resize(columns_.size(), none);
  reducer_at_[column] = u32(matrix_.reducers.lines.size());
  shared_.reserve(1);
  matrix_.reducers.lines.push_back(multiple(choice_of(source, lead), column));
}

MatrixBuilder::Choice MatrixBuilder::choice_of(u32 source, Monomial lead) {
  const Polynomial& f = sources_[source];
  SSG_INVARIANT(ring_.monoid.divides(f.lead(), lead));
  if (f.support->leads.size() == 1) return {source, f.start, none};
  const Monomial own = f.lead();
  return {source, f.start, with_constant<2, 3, 4>(ring_.monoid.words() + 1, [&](auto words) {
            return shared_.insert<true>(words, [&](size_t w) {
              return w + 1 < words ? lead[w] - own[w] : Word(std::uintptr_t(f.support.get()));
            });
          })};
}

Line MatrixBuilder::multiple(Choice choice, u32 lead) {
  u32 number = u32(pattern_data_.size());
  if (choice.shared != none) {
    if (choice.shared >= shared_patterns_.size()) shared_patterns_.resize(shared_.size(), none);
    number = shared_patterns_[choice.shared] = std::min(number, shared_patterns_[choice.shared]);
  }
  if (number == pattern_data_.size()) {
    const Polynomial& f = sources_[choice.source];
    ring_.monoid.divide(multipliers_.emplace(), columns_[lead], f.lead());
    const u32 size = u32(end_of_tail(ring_.monoid, f, columns_[lead]));
    pattern_data_.push_back({f.support.get(), matrix_.patterns.take(size), size, size, size});
  }
  Pattern& pattern = pattern_data_[number];
  choice.start = std::min(choice.start, pattern.size);
  if (choice.start < pattern.wanted) {
    if (pattern.wanted == pattern.done) extended_.push_back(number);
    pattern.wanted = choice.start;
  }
  return {pattern.columns + choice.start, pattern.size - choice.start, lead, choice.source, number};
}

template <bool Shared>
void MatrixBuilder::look_up(const Piece& piece) {
  const Pattern& pattern = pattern_data_[piece.pattern];
  const Monomial multiplier = multipliers_[piece.pattern];
  const Word seen = unrolled(ring_.monoid.words(), [&](auto words) {
    return columns_.insert_products<Shared>(words, multiplier, pattern.support->tail[piece.begin],
                                            pattern.columns + piece.begin, piece.end - piece.begin);
  });
  if (seen & ring_.monoid.guards()) throw ExponentOverflow{};
}

void MatrixBuilder::extend_patterns() {
  size_t terms = 0;
  pieces_.clear();
  for (const u32 number : extended_) {
    Pattern& pattern = pattern_data_[number];
    for (u32 j = pattern.wanted; j < pattern.done; j += piece_size)
      pieces_.push_back({number, j, std::min(pattern.done, j + piece_size)});
    terms += std::exchange(pattern.done, pattern.wanted) - pattern.wanted;
  }
  extended_.clear();
  ring_.workspace.spend(terms * (term_cost + ring_.monoid.words()));

  const unsigned threads = threads_for(terms * term_cost);
  if (threads == 1) {
    Poller poller;
    for (const Piece& piece : pieces_) {
      columns_.reserve(piece.end - piece.begin);
      look_up<false>(piece);
      poller.step((piece.end - piece.begin) * term_cost);
    }
    return;
  }
  // The table cannot grow while it is shared: threads stop short of filling it, and start again.
  const size_t at_once = std::max<size_t>(1, piece_size * pieces_.size() / terms);
  const size_t margin = size_t{2} * threads * piece_size;
  for (std::atomic<size_t> next{0}; next < pieces_.size();) {
    columns_.reserve(2 * margin);
    in_parallel(threads, [&](unsigned) {
      while (columns_.room() >= margin) {
        size_t first = next.load(), last = first;
        for (size_t size = 0; last < pieces_.size() && last < first + at_once && size < piece_size;
             ++last)
          size += pieces_[last].end - pieces_[last].begin;
        if (first == last) return;
        if (!next.compare_exchange_weak(first, last)) continue;
        for (size_t i = first; i < last; ++i) look_up<true>(pieces_[i]);
        checkpoint();
      }
    });
  }
}

void MatrixBuilder::find_reducers(size_t first, size_t count, const Choose& choose) {
  Vec<Line>& reducers = matrix_.reducers.lines;
  Vec<Choice> choices(count);
  shared_.reserve(count);
  parallel_each(count, column_cost, [&](size_t i) {
    const Monomial column = columns_[first + i];
    const u32 source = reducer_at_[first + i] == none ? choose(column) : none;
    if (source != none) choices[i] = choice_of(source, column);
  });
  for (size_t i = 0; i < count; ++i) {
    if (choices[i].source == none) continue;
    reducer_at_[first + i] = u32(reducers.size());
    reducers.push_back(multiple(choices[i], u32(first + i)));
  }
}

// The tails of one wave of reducers bring the columns of the next.
BuiltMatrix MatrixBuilder::finish(const Choose& choose) && {
  for (size_t first = 0, end; extend_patterns(), first < (end = columns_.size()); first = end) {
    ring_.workspace.spend((end - first) * column_cost);
    reducer_at_.resize(end, none);
    for (; first < end; first += columns_at_once, checkpoint())
      find_reducers(first, std::min(end - first, columns_at_once), choose);
  }
  WordList monomials = sort_columns();
  matrix_.reducers.patterns = u32(pattern_data_.size());
  matrix_.reducers.plan();
  const size_t count = matrix_.reducers.lines.size();
  return {std::move(matrix_), std::move(monomials), sources_, count};
}

WordList MatrixBuilder::sort_columns() {
  const Monoid& monoid = ring_.monoid;
  const u32 count = matrix_.columns = u32(columns_.size());
  const Vec<u32> order = descending(monoid, columns_);
  WordList monomials(monoid.words());
  monomials.resize(count);
  Vec<u32> renumbered(count), leads(count + 1);
  size_t found = 0;
  Poller poller;
  for (u32 c = 0; c < count; ++c, poller.step(5)) {
    renumbered[order[c]] = leads[found] = c;
    found += reducer_at_[order[c]] != none;
  }
  Vec<Line> reducers(found);
  parallel_each(count, 20, [&](size_t i) {
    for (size_t w = 0; w < monoid.words(); ++w) monomials[i][w] = columns_[order[i]][w];
    if (i >= found) return;
    reducers[i] = matrix_.reducers.lines[reducer_at_[order[leads[i]]]];
    reducers[i].lead = leads[i];
  });
  matrix_.reducers.lines = std::move(reducers);
  for (Line& row : matrix_.rows) row.lead = renumbered[row.lead];
  size_t terms = 0;
  for (const Pattern& pattern : pattern_data_) terms += pattern.size - pattern.done;
  parallel_each(pattern_data_.size(), terms / (pattern_data_.size() + 1), [&](size_t i) {
    const Pattern pattern = pattern_data_[i];
    const u32* const to = renumbered.data();
#pragma GCC unroll 4
    for (size_t j = pattern.done, end = pattern.size; j < end; ++j)
      pattern.columns[j] = to[pattern.columns[j]];
  });
  return monomials;
}

}  // namespace ssg
