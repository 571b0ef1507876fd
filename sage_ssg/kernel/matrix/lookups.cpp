#include "matrix/lookups.hpp"

namespace ssg {
namespace {

constexpr u32 piece_size = 2048;               // terms that one thread looks up at a time
constexpr size_t term_work = 4;                // in nanoseconds
constexpr size_t few_terms = size_t{1} << 16;  // cost nothing to keep

}  // namespace

Lookups::Lookups(Ring ring)
    : monoid_(ring.monoid),
      is_boolean_(ring.is_boolean),
      monomials_(monoid_.words()),
      shared_(monoid_.words() + 1),
      multipliers_(monoid_.words()) {
  monomials_.insert(monoid_.words(), [&](size_t) { return monoid_.guards(); });
  if (is_boolean_) radicals_.push_back(forgotten);
}

void Lookups::announce(size_t multiples) {
  shared_.reserve(multiples);
  if (multiples_.size() < ids()) multiples_.resize(ids());
}

Lookups::Hint Lookups::hint(const Polynomial& f, u32 lead) {
  const Monomial m = monomials_[lead], own = f.lead();
  SSG_INVARIANT(monoid_.divides(own, m));
  const Multiple last = multiples_[lead];
  if (last.pattern != none && last.lead_index == f.lead_index &&
      patterns_[last.pattern].support == f.support)
    return {last.pattern, none};
  if (f.support->leads.size() == 1) return {};
  return {none, with_constant<2, 3, 4>(monoid_.words() + 1, [&](auto words) {
            return shared_.insert<true>(words, [&](size_t w) {
              return w + 1 < words ? m[w] - own[w] : Word(std::uintptr_t(f.support.get()));
            });
          })};
}

u32 Lookups::new_pattern(const Polynomial& f, u32 lead) {
  monoid_.divide(multipliers_.emplace(), monomials_[lead], f.lead());
  const u32 size = u32(end_of_tail(monoid_, f, monomials_[lead]));
  patterns_.push_back({f.support, arrays_.take(size), size, size, none, none});
  kept_ += size + 1;
  return u32(patterns_.size() - 1);
}

Lookups::Use Lookups::use(const Polynomial& f, u32 lead, Hint hint) {
  if (hint.shared != none) {
    if (hint.shared >= shared_patterns_.size()) shared_patterns_.resize(shared_.size(), none);
    if (shared_patterns_[hint.shared] == none) shared_patterns_[hint.shared] = new_pattern(f, lead);
    hint.pattern = shared_patterns_[hint.shared];
  }
  if (hint.pattern == none) hint.pattern = new_pattern(f, lead);
  multiples_[lead] = {hint.pattern, f.lead_index};

  Pattern& pattern = patterns_[hint.pattern];
  if (pattern.matrix != ids_.size()) {
    const u32 stale_from = pattern.done < pattern.size ? pattern.done : none;
    uses_.push_back({hint.pattern, pattern.done, stale_from, pattern.matrix});
    pattern.matrix = u32(ids_.size()), pattern.number = u32(uses_.size() - 1);
    found_ += pattern.size - pattern.done, untranslated_terms_ += pattern.size - pattern.done;
  }
  if (Used& used = uses_[pattern.number]; f.start < used.wanted) {
    if (used.wanted == pattern.done) extended_.push_back(pattern.number);
    used.wanted = f.start;
  }
  return {pattern.number, pattern.columns, pattern.size};
}

void Lookups::translate_back(const Used& used) {
  if (used.stale_from == none) return;
  const Pattern& pattern = patterns_[used.pattern];
  const u32* const to = ids_[used.stale_matrix].data();
  u32* const columns = pattern.columns;
#pragma GCC unroll 4
  for (size_t j = used.stale_from, end = pattern.size; j < end; ++j) columns[j] = to[columns[j]];
}

u32 Lookups::recall(u32 number, size_t j) {
  const u32 i = uses_[number].pattern;
  Scratch product(monoid_.words());
  monoid_.multiply(product, multipliers_[i], patterns_[i].support->tail[j]);
  return patterns_[i].columns[j] = representative(id_of(product));
}

template <bool Shared>
void Lookups::look_up(const Piece& piece) {
  const Pattern& pattern = patterns_[piece.pattern];
  const Monomial multiplier = multipliers_[piece.pattern];
  const Word seen = unrolled(monoid_.words(), [&](auto words) {
    return monomials_.insert_products<Shared>(words, multiplier, pattern.support->tail[piece.begin],
                                              pattern.columns + piece.begin,
                                              piece.end - piece.begin);
  });
  if (seen & monoid_.guards()) throw ExponentOverflow{};
}

size_t Lookups::look_up() {
  const size_t first = std::exchange(translated_, uses_.size()), count = uses_.size() - first;
  if (const size_t stale = std::exchange(untranslated_terms_, 0))
    parallel_each(count, 20 + stale / count, [&](size_t i) { translate_back(uses_[first + i]); });

  size_t terms = 0;
  pieces_.clear();
  for (const u32 number : extended_) {
    const Used& used = uses_[number];
    Pattern& pattern = patterns_[used.pattern];
    for (u32 j = used.wanted; j < pattern.done; j += piece_size)
      pieces_.push_back({used.pattern, j, std::min(pattern.done, j + piece_size)});
    terms += std::exchange(pattern.done, used.wanted) - used.wanted;
  }
  extended_.clear();

  if (const unsigned threads = threads_for(terms * term_work); threads > 1) {
    look_up_in_parallel(threads, terms);
  } else {
    Poller poller;
    for (const Piece& piece : pieces_) {
      monomials_.reserve(piece.end - piece.begin);
      look_up<false>(piece);
      poller.step((piece.end - piece.begin) * term_work);
    }
  }
  if (is_boolean_) drop_squares(terms);
  return terms;
}

// Of all monomials that have none yet. Their radicals may be new too.
void Lookups::find_radicals() {
  Scratch radical(monoid_.words());
  Poller poller;
  for (u32 id = u32(radicals_.size()); id < ids(); ++id, poller.step(40)) {
    if (monoid_.is_squarefree(monomials_[id])) {
      radicals_.push_back(id);
      continue;
    }
    std::fill_n(&radical[0], monoid_.words(), 0);
    monoid_.for_each_power(monomials_[id], [&](u32 v, u64) { monoid_.put(radical, v, 1); });
    monoid_.complete(radical);
    radicals_.push_back(id_of(radical));
  }
}

// Products recur far more often than they are new, so a table by id is the quickest way.
void Lookups::drop_squares(size_t terms) {
  find_radicals();
  parallel_each(pieces_.size(), terms / (pieces_.size() + 1), [&](size_t i) {
    const auto [pattern, begin, end] = pieces_[i];
    u32* const columns = patterns_[pattern].columns;
    for (u32 j = begin; j < end; ++j) columns[j] = radicals_[columns[j]];
  });
}

// The table cannot grow while it is shared: threads stop short of filling it, and start again.
void Lookups::look_up_in_parallel(unsigned threads, size_t terms) {
  const size_t at_once = std::max<size_t>(1, piece_size * pieces_.size() / terms);
  const size_t margin = size_t{2} * threads * piece_size;
  for (std::atomic<size_t> next{0}; next < pieces_.size();) {
    monomials_.reserve(2 * margin);
    in_parallel(threads, [&](unsigned) {
      while (monomials_.room() >= margin) {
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

void Lookups::renumber(const Vec<u32>& column_of, Vec<u32> ids) {
  size_t terms = 0;
  for (const Used& used : uses_) terms += patterns_[used.pattern].size - used.wanted + 1;
  const u32 spare = u32(ids.size());
  parallel_each(uses_.size(), terms / (uses_.size() + 1), [&](size_t i) {
    const Pattern& pattern = patterns_[uses_[i].pattern];
    const u32* const to = column_of.data();
    u32* const columns = pattern.columns;
    const u32 last = spare;
#pragma GCC unroll 4
    for (size_t j = pattern.done, end = pattern.size; j < end; ++j)
      columns[j] = std::min(to[columns[j]], last);
  });

  // A matrix of one degree shares no column with the next. Otherwise the patterns stay for as long
  // as they are found again, and those that have gone out of use take no more room than the others.
  most_ = std::max(most_, terms + ids.size());
  kept_ += ids.size();
  const bool is_homogeneous =
      ids.empty() || monoid_.degree(monomial(ids[0])) == monoid_.degree(monomial(ids.back()));
  const bool were_found = ids_.empty() || 8 * found_ >= terms;
  is_worth_keeping_ = !is_homogeneous && (kept_ < few_terms || (were_found && kept_ < 2 * most_));
  ids.push_back(forgotten);
  ids_.push_back(std::move(ids));
  uses_.clear();
  found_ = translated_ = 0;
}

}  // namespace ssg
