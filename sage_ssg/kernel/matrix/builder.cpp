#include "matrix/builder.hpp"

#include "monomials/sorting.hpp"

namespace ssg {
namespace {

constexpr u32 piece_size = 2048;
constexpr u64 term_cost = 4, column_cost = 150;

}  // namespace

void MatrixBuilder::add_row(u32 source, Monomial lead) {
  matrix_.rows.push_back(multiple(source, columns_.insert(lead)));
}

void MatrixBuilder::add_reducer(u32 source, Monomial lead) {
  const u32 column = columns_.insert(lead);
  reducer_at_.resize(columns_.size(), none);
  reducer_at_[column] = u32(matrix_.reducers.lines.size());
  matrix_.reducers.lines.push_back(multiple(source, column));
}

Line MatrixBuilder::multiple(u32 source, u32 lead) {
  const Polynomial& f = sources_[source];
  const size_t words = ring_.monoid.words();
  const Monomial product = columns_[lead], own = f.lead();
  u32 number = u32(pattern_data_.size());
  if (f.support->leads.size() > 1) {
    shared_.reserve(1);
    const u32 known = shared_.insert(words + 1, [&](size_t w) {
      return w < words ? product[w] - own[w] : Word(std::uintptr_t(f.support.get()));
    });
    if (known == shared_patterns_.size()) shared_patterns_.push_back(number);
    number = shared_patterns_[known];
  }
  if (number == pattern_data_.size()) {
    ring_.monoid.divide(multipliers_.emplace(), product, own);
    const u32 size = u32(f.support->tail.size());
    pattern_data_.push_back({f.support.get(), matrix_.patterns.take(size), size, size});
  }
  Pattern& pattern = pattern_data_[number];
  if (f.start < pattern.wanted) {
    if (pattern.wanted == pattern.done) extended_.push_back(number);
    pattern.wanted = f.start;
  }
  return {pattern.columns + f.start, u32(f.length()), lead, source, number};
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

BuiltMatrix MatrixBuilder::finish(const Choose& choose) && {
  Vec<Line>& reducers = matrix_.reducers.lines;
  Vec<u32> chosen;
  Poller poller;
  for (size_t first = 0; extend_patterns(), first < columns_.size(); first += chosen.size()) {
    chosen.resize(columns_.size() - first);
    ring_.workspace.spend(chosen.size() * column_cost);
    reducer_at_.resize(columns_.size(), none);
    parallel_each(chosen.size(), column_cost, [&](size_t i) {
      chosen[i] = reducer_at_[first + i] == none ? choose(columns_[first + i]) : none;
    });
    for (size_t i = 0; i < chosen.size(); ++i, poller.step(column_cost)) {
      if (i + 8 < chosen.size() && chosen[i + 8] != none)
        __builtin_prefetch(&sources_[chosen[i + 8]]);
      if (i + 4 < chosen.size() && chosen[i + 4] != none)
        __builtin_prefetch(sources_[chosen[i + 4]].support.get());
      if (chosen[i] == none) continue;
      reducer_at_[first + i] = u32(reducers.size());
      reducers.push_back(multiple(chosen[i], u32(first + i)));
    }
  }
  WordList monomials = sort_columns();
  matrix_.reducers.patterns = u32(pattern_data_.size());
  matrix_.reducers.plan();
  const size_t count = reducers.size();
  return {std::move(matrix_), std::move(monomials), sources_, count};
}

WordList MatrixBuilder::sort_columns() {
  const Monoid& monoid = ring_.monoid;
  const u32 count = matrix_.columns = u32(columns_.size());
  const Vec<u32> order = descending(monoid, columns_);
  WordList monomials(monoid.words());
  monomials.reserve(count);
  Vec<u32> renumbered(count);
  Vec<Line> reducers;
  reducers.reserve(matrix_.reducers.lines.size());
  Poller poller;
  for (u32 c = 0; c < count; ++c, poller.step(30)) {
    const u32 old = order[c];
    renumbered[old] = c;
    monomials.push(columns_[old]);
    if (reducer_at_[old] != none)
      reducers.emplace_back(matrix_.reducers.lines[reducer_at_[old]]).lead = c;
  }
  matrix_.reducers.lines = std::move(reducers);
  for (Line& row : matrix_.rows) row.lead = renumbered[row.lead];
  size_t terms = 0;
  for (const Pattern& pattern : pattern_data_) terms += pattern.support->tail.size() - pattern.done;
  parallel_each(pattern_data_.size(), terms / (pattern_data_.size() + 1), [&](size_t i) {
    const Pattern pattern = pattern_data_[i];
    const u32* const to = renumbered.data();
#pragma GCC unroll 4
    for (size_t j = pattern.done, end = pattern.support->tail.size(); j < end; ++j)
      pattern.columns[j] = to[pattern.columns[j]];
  });
  return monomials;
}

}  // namespace ssg
