#include "matrix/combinations.hpp"

#include <cmath>

namespace ssg {
namespace {

// A run of zeros is a false alarm with a probability of at most 2^-96. That leaves a factor of 2^36
// for the number of such runs in a computation, and the total stays below 2^-60.
constexpr double certainty_bits = 96;

// While a window gives pivots, combining its rows may cost this share of reducing the combinations.
// Smaller windows waste more groups on zeros; larger ones are combined again for every group.
constexpr double load_share = 0.5;

// Later rows have greater leads and meet more reducers. They cost about so many times more.
constexpr double later_rows = 1.5;

// Combinations are given up when they have cost so many times the estimate for the rows themselves.
// That takes a matrix that is very sparse, and whose pivots come late.
constexpr double patience = 4;

}  // namespace

Combinations::Combinations(const Field& field, const Matrix& matrix, const Sources& sources,
                           Groups& groups, Echelon& echelon, u64 seed)
    : field_(field),
      matrix_(matrix),
      sources_(sources),
      groups_(groups),
      echelon_(echelon),
      random_(seed),
      load_costs_{0} {
  const auto [bound, count, fields] = field.random_digits;
  enough_ = size_t(std::ceil(certainty_bits / (double(count / fields) * std::log2(double(bound)))));
  // Drawing a factor costs about as much as two terms of a lone row.
  const double drawing = field.packed() ? 8 : 2.0 * field.max_lanes * double(field.limbs);
  for (const Line& row : matrix.rows)
    load_costs_.push_back(load_costs_.back() + drawing +
                          groups.lanes_cost(field.max_lanes) *
                              double(row.length + Overlap::column));
}

// Of reducing a full group of combinations, which meets every reducer. Pivots are dense, and go in
// full batches, which halves their cost.
double Combinations::pass_cost(double pivots) const {
  return groups_.lanes_cost(field_.max_lanes) *
         (double(groups_.reducer_terms()) + free_columns() * (Overlap::column + pivots / 2));
}

bool Combinations::would_pay(size_t begin, const Yield& last) {
  history_.push_back({begin, echelon_.size()});
  if (2 * last.pivots >= last.rows) return false;
  // The share of rows that will give pivots is taken from the later half of the groups so far. One
  // pivot is added to it, since a few barren rows do not show that all are.
  const auto [rows_then, found_then] = history_[(history_.size() - 1) / 2];
  const double share = double(echelon_.size() - found_then + 1) / double(begin - rows_then + 1);
  const double left = double(matrix_.rows.size() - begin), found = double(echelon_.size());
  const double expected = std::min(share * left, free_columns() - found);
  const double passes = 1 + std::floor((expected + double(enough_)) / field_.max_lanes);
  const double cost = passes * pass_cost(found + expected / 2) +
                      std::min(passes, 2.0) * (load_costs_.back() - load_costs_[begin]);
  budget_ = later_rows * left * last.cost / double(last.rows);
  fruitful_ = echelon_.size() > 0;
  return cost < budget_;
}

// A window has rows for at least four groups, or combinations could save nothing.
size_t Combinations::window_end(size_t begin, double cost) const {
  const size_t rows = matrix_.rows.size(), least = 4 * (field_.max_lanes + enough_);
  const auto beyond =
      std::lower_bound(load_costs_.begin(), load_costs_.end(), load_costs_[begin] + cost);
  const size_t end = std::max(size_t(beyond - load_costs_.begin()), begin + least);
  return end + (end - begin) / 2 >= rows ? rows : end;
}

Schedule Combinations::schedule_of(size_t begin, size_t end) const {
  Schedule window{{matrix_.rows.data() + begin, matrix_.rows.data() + end},
                  matrix_.reducers.patterns};
  sort(window.lines, [](const Line& a, const Line& b) {
    return std::pair(a.lead, a.source) < std::pair(b.lead, b.source);
  });
  window.plan();
  return window;
}

void Combinations::load(Lanes& lanes, size_t count, const Schedule& window, u64 seed) const {
  RandomWords random(seed);
  const Field::Digits digits = field_.random_digits;
  Vec<u64> words(count * field_.limbs);
  const auto coefficients = [&](const Line& line) { return Slice{sources_[line.source]}; };
  lanes.combine(window, coefficients, [&](u8* factors) {
    if (field_.packed()) {
      for (size_t b = 0; b < count / 8; b += 8) store_word(factors + b, random());
      return;
    }
    for (size_t l = 0; l < count; ++l)
      for (size_t d = 0; d < digits.count; ++d)
        words[l * field_.limbs + d] = u64(u128{random()} * digits.bound >> 64);
    field_.read(factors, words.data(), count);
  });
  lanes.reduce(matrix_.reducers, coefficients, [](const Line&) { return 0u; });
}

bool Combinations::add(size_t begin) {
  const size_t rows = matrix_.rows.size();
  // The fewest lanes that can finish a window which has a few pivots left.
  const size_t narrow =
      std::clamp<size_t>(std::bit_ceil(enough_ + 1), field_.min_lanes, field_.max_lanes);
  const auto usual = [&] {
    return load_share * groups_.threads() * pass_cost(double(echelon_.size()));
  };
  // Doubles with every window that ends at once, so barren rows cost little more than combining.
  double window_cost = fruitful_ ? usual() : load_costs_.back();
  size_t end = begin, zeros = 0;  // the window, and its latest combinations that became zero
  Schedule window;
  for (double spent = 0; begin < rows && !echelon_.complete();) {
    if (spent > patience * budget_) return false;
    const size_t wanted_end = window_end(begin, window_cost);
    const bool fresh = end == begin;
    if (fresh || wanted_end < end) window = schedule_of(begin, end = wanted_end), zeros = 0;
    const size_t width = fruitful_ ? field_.max_lanes : narrow;
    const size_t count = fruitful_ ? groups_.threads() : (enough_ - zeros + width - 1) / width;
    Vec<size_t> edges{0};
    Vec<u64> seeds;
    for (size_t g = 0; g < count; ++g) edges.push_back((g + 1) * width), seeds.push_back(random_());
    const size_t known = echelon_.size();
    echelon_.add<false>(
        edges,
        [&](Lanes& lanes, size_t first, size_t) {
          load(lanes, width, window, seeds[first / width]);
        },
        [&](size_t, const Yield& yield) {
          spent += yield.cost;
          zeros = yield.last_zeros + (yield.pivots ? 0 : zeros);
          return zeros < enough_;
        });
    fruitful_ = echelon_.size() > known;
    if (zeros >= enough_) {
      begin = end;
      if (fresh) window_cost *= 2;
    } else if (fruitful_) {
      window_cost = usual();
    }
  }
  return true;
}

}  // namespace ssg
