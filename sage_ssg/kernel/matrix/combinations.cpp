#include "matrix/combinations.hpp"

#include <cmath>

namespace ssg {
namespace {

// A run of zeros is a false alarm with a probability of at most 2^-96. That leaves a factor of 2^36
// for the number of such runs and of probes in a computation, and the total stays below 2^-60.
constexpr double certainty_bits = 96;

// While a window gives pivots, combining its rows may cost this share of reducing the combinations.
// Smaller windows waste more groups on zeros; larger ones are combined again for every group.
constexpr double load_share = 0.5;

// Later rows have greater leads and meet more reducers. They cost about so many times more.
constexpr double later_rows = 1.5;

// A group of rows that are not sparse is taken to meet this share of the reducers.
constexpr double share_of_reducers = 0.6;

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
      enough_(draws_for(field, certainty_bits)),
      load_costs_{0} {
  // Drawing a factor costs about as much as two terms of a lone row.
  const double drawing = field.packed() ? 8 : 2.0 * field.max_lanes * double(field.limbs);
  for (const Line& row : matrix.rows)
    load_costs_.push_back(load_costs_.back() + drawing +
                          groups.lanes_cost(field.max_lanes) *
                              double(row.length + Overlap::column));
}

// Of reducing a group of combinations, which meets every reducer. Pivots are dense, and go in full
// batches, which halves their cost.
double Combinations::pass_cost(size_t lanes, double pivots) const {
  return groups_.lanes_cost(lanes) *
         (double(groups_.reducer_terms()) + free_columns() * (Overlap::column + pivots / 2));
}

// The fewest that can finish a window which has so many pivots left.
size_t Combinations::lanes_for(double pivots) const {
  const size_t wanted = size_t(std::min<double>(pivots, field_.max_lanes)) + enough_ + 1;
  return std::clamp<size_t>(std::bit_ceil(wanted), field_.min_lanes, field_.max_lanes);
}

// If this share of the rows from `begin` on give pivots.
bool Combinations::would_cost_less(size_t begin, double share, double budget) {
  const double left = double(matrix_.rows.size() - begin), found = double(echelon_.size());
  const double expected = std::min(share * left, free_columns() - found);
  const double passes = 1 + std::floor((expected + double(enough_)) / field_.max_lanes);
  width_ = lanes_for(expected);
  expected_cost_ = passes * pass_cost(width_, found + expected / 2) +
                   std::min(passes, 2.0) * (load_costs_.back() - load_costs_[begin]);
  budget_ = budget;
  return expected_cost_ < budget_;
}

bool Combinations::would_pay(size_t begin, const Yield& last) {
  history_.push_back({begin, echelon_.size()});
  if (2 * last.pivots >= last.rows) return false;
  // The share of rows that will give pivots is taken from the later half of the groups so far. One
  // pivot is added to it, since a few barren rows do not show that all are.
  const auto [rows_then, found_then] = history_[(history_.size() - 1) / 2];
  const double share = double(echelon_.size() - found_then + 1) / double(begin - rows_then + 1);
  const double left = double(matrix_.rows.size() - begin);
  return would_cost_less(begin, share, later_rows * left * last.cost / double(last.rows));
}

bool Combinations::would_pay_at_once(double share) {
  const size_t rows = matrix_.rows.size();
  const size_t lanes = std::min<size_t>(std::bit_ceil(rows), field_.max_lanes);
  const double passes = std::ceil(double(rows) / double(lanes));
  return !groups_.sparse() && share * double(rows) < field_.max_lanes &&
         would_cost_less(0, share, share_of_reducers * passes * pass_cost(lanes, 0));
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
  window.sort_and_plan();
  return window;
}

void Combinations::load(Lanes& lanes, size_t count, const Schedule& window, u64 seed) const {
  RandomWords random(seed);
  Vec<u64> words;
  const auto coefficients = [&](const Line& line) { return Slice{sources_[line.source]}; };
  lanes.combine(window, coefficients,
                [&](u8* factors) { draw_elements(field_, random, factors, count, words); });
  lanes.reduce(matrix_.reducers, coefficients, [](const Line&) { return 0u; });
}

bool Combinations::add(size_t begin) {
  const size_t rows = matrix_.rows.size();
  const auto usual = [&] {
    return load_share * groups_.threads() * pass_cost(field_.max_lanes, double(echelon_.size()));
  };
  // Doubles with every window that ends at once, so barren rows cost little more than combining.
  bool fruitful = width_ == field_.max_lanes && (echelon_.size() || !begin);
  double window_cost = fruitful ? usual() : load_costs_.back();
  size_t end = begin, zeros = 0;  // the window, and its latest combinations that became zero
  Schedule window;
  for (double spent = 0; begin < rows && !echelon_.complete();) {
    if (spent > patience * budget_) return false;
    const size_t wanted_end = window_end(begin, window_cost);
    const bool fresh = end == begin;
    if (fresh || wanted_end < end) window = schedule_of(begin, end = wanted_end), zeros = 0;
    const size_t width = fruitful ? field_.max_lanes : width_;
    const size_t count = fruitful ? groups_.threads() : (enough_ - zeros + width - 1) / width;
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
    // A group that ends in zeros has very likely exhausted its window.
    fruitful = echelon_.size() > known && (!zeros || zeros >= enough_);
    width_ = lanes_for(0);
    if (zeros >= enough_) {
      begin = end;
      if (fresh) window_cost *= 2;
    } else if (fruitful) {
      window_cost = usual();
    }
  }
  return true;
}

}  // namespace ssg
