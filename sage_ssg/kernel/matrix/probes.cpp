#include "matrix/probes.hpp"

#include <cmath>

namespace ssg {
namespace {

// A row outside the span passes the random probes of one try with a probability of at most 2^-100.
// With so few tries, that adds no more to the error than random combinations do.
constexpr double certainty_bits = 100;
constexpr unsigned most_tries = 32;

// Tries that find nothing may add this share to the work.
constexpr double risk = 0.125;

constexpr double line_cost = 60;

}  // namespace

Probes::Probes(const Field& field, const Matrix& matrix, const Sources& sources,
               const Groups& groups, const Echelon& echelon, std::optional<u64> seed)
    : field_(field),
      matrix_(matrix),
      sources_(sources),
      groups_(groups),
      echelon_(echelon),
      // A product costs several times more in a sum of its own than in a lane.
      product_cost_((field.packed() ? 16 : 3) * groups.lanes_cost(field.max_lanes) /
                    field.max_lanes) {
  if (seed && field.random_digits.count)
    random_.emplace(*seed), enough_ = draws_for(field, certainty_bits);
  for (const Line& row : matrix.rows) row_length_ += row.length;
  row_length_ /= double(matrix.rows.size() + 1);
}

size_t Probes::open_at_least() const {
  return matrix_.free_columns() - std::min(matrix_.free_columns(), echelon_.size());
}

double Probes::cost_of_one(size_t rows) const {
  const double pivots = double(echelon_.size()), free = double(matrix_.free_columns());
  const double of_rows = double(rows) * row_length_;
  const double lines = double(matrix_.reducers.lines.size() + rows) + pivots;
  const double gathered = groups_.unbatched() * (double(groups_.reducer_terms()) + of_rows);
  return lines * line_cost + gathered + 4.0 * matrix_.columns +
         product_cost_ * (double(groups_.reducer_terms()) + of_rows + pivots * free);
}

bool Probes::may_pay(size_t rows, double row_cost) const {
  const size_t open = open_at_least() - std::min(open_at_least(), rows);
  return 2 * double(needed(open + 1)) * cost_of_one(rows) < double(rows) * row_cost;
}

bool Probes::would_pay(size_t rows, const Yield& last, double row_cost) {
  credit_ += risk * double(last.rows) * row_cost;
  // A few zeros in succession promise more, and so does one if hardly any column is open.
  const bool promises = last.last_zeros >= std::min<size_t>(4, open_at_least());
  return promises && tries_ < most_tries && credit_ > cost_of_one(rows) &&
         2 * (cost(rows) + cost_of_one(0)) < double(rows) * row_cost;
}

// A reducer whose column occurs in a pivot is left out, so that the pivots come first.
Vec<u8> Probes::usable_leads(const Line& first_row) const {
  Vec<u8> is_lead(matrix_.columns);
  for (const Line& line : matrix_.reducers.lines)
    is_lead[line.lead] = line.key == none || matrix_.precedes(line.key, first_row.key);
  echelon_.for_each_block_backwards([&](const Block& block) {
    for (const u32 column : block.columns) is_lead[column] = false;
  });
  return is_lead;
}

Buffer Probes::random_values(u64 seed) const {
  RandomWords random(seed);
  Buffer values = field_.row(matrix_.columns);
  Vec<u64> words;
  draw_elements(field_, random, values.data(), matrix_.columns, words);
  return values;
}

// Calls take(line, sum) with the sum of each wanted line's tail, from the last line to the first.
// The values under the common part of a batch are gathered once.
template <class IsWanted, class Take>
void Probes::add_up(const Schedule& schedule, const u8* probe, IsWanted&& is_wanted,
                    Take&& take) const {
  Vec<Vec<u8>> bodies(schedule.slots);
  Vec<bool> is_gathered(schedule.slots);
  Vec<u8> head;
  const auto gather = [&](Vec<u8>& to, const u32* columns, size_t n) {
    if (to.size() < field_.bytes(n) + 16) to.resize(field_.bytes(n) + 16);
    field_.gather(to.data(), probe, columns, n);
  };
  Buffer sum = field_.row(1), part = field_.row(1);
  Poller poller;
  for (const Line& line : schedule.lines | std::views::reverse) {
    if (line.closes) is_gathered[line.slot] = false;
    if (!is_wanted(line)) continue;
    const u8* const row = sources_[line.source];
    const size_t body = line.length - line.head;
    if (!is_gathered[line.slot]) gather(bodies[line.slot], line.columns + line.head, body);
    is_gathered[line.slot] = true;
    field_.dot_from(sum.data(), {row, line.head}, bodies[line.slot].data(), body);
    if (line.head) {
      gather(head, line.columns, line.head);
      field_.dot(part.data(), row, head.data(), line.head);
      field_.add_multiple(sum.data(), part.data(), field_.one(), 1);
    }
    take(line, sum.data());
    poller.step(60 + line.length * field_.sum_bits / 64);
  }
}

// Sets the values in the leads, by back substitution. Each line stands for -lead + tail.
void Probes::complete(u8* probe, const Vec<u8>& is_lead) const {
  Buffer sum = field_.row(1);
  Poller poller;
  echelon_.for_each_block_backwards([&](const Block& block) {
    const size_t n = block.columns.size();
    Buffer values = field_.row(n);
    field_.gather(values.data(), probe, block.columns.data(), n);
    for (size_t i = block.size(); i--; poller.step(60 + n * field_.sum_bits / 64)) {
      field_.dot(sum.data(), block.row(i), values.data(), n);
      field_.copy(values.data(), i, sum.data(), 0);
      field_.copy(probe, block.leads[i], sum.data(), 0);
    }
  });
  add_up(
      matrix_.reducers, probe, [&](const Line& line) { return is_lead[line.lead]; },
      [&](const Line& line, const u8* value) { field_.copy(probe, line.lead, value, 0); });
}

Vec<bool> Probes::find_zeros(std::span<const Line> rows, double row_cost) {
  ++tries_;
  const Vec<u8> is_lead = usable_leads(rows[0]);
  Vec<u8> is_taken = is_lead;
  echelon_.for_each_block_backwards([&](const Block& block) {
    for (const u32 lead : block.leads) is_taken[lead] = true;
  });
  Vec<u32> open;
  for (u32 c = 0; c + matrix_.has_spare_column < matrix_.columns; ++c)
    if (!is_taken[c]) open.push_back(c);
  const size_t count = needed(open.size());
  Vec<u64> seeds(count < open.size() ? count : 0);
  for (u64& seed : seeds) seed = (*random_)();

  Schedule schedule{{rows.begin(), rows.end()}, matrix_.reducers.patterns};
  for (u32 i = 0; i < rows.size(); ++i) schedule.lines[i].key = i;
  schedule.sort_and_plan();
  Vec<std::atomic<bool>> has_failed(rows.size());
  const auto test = [&](size_t i) {
    Buffer probe = seeds.empty() ? field_.row(matrix_.columns) : random_values(seeds[i]);
    if (seeds.empty()) field_.copy(probe.data(), open[i], field_.one(), 0);
    complete(probe.data(), is_lead);
    Buffer lead = field_.row(1);
    add_up(
        schedule, probe.data(), [&](const Line& row) { return !has_failed[row.key]; },
        [&](const Line& row, u8* sum) {
          field_.copy(lead.data(), 0, probe.data(), row.lead);
          field_.add_multiple(sum, lead.data(), field_.minus_one(), 1);
          if (!field_.is_zero(sum)) has_failed[row.key] = true;
        });
  };

  // The probes come in growing batches, for as long as the rows that pass them repay the rest.
  Vec<bool> is_zero(rows.size());
  size_t passed = rows.size();
  for (size_t done = 0, batch; done < count; done += batch) {
    if (double(count - done) * cost_of_one(passed) > double(passed) * row_cost) return is_zero;
    batch = std::min(count - done, 1 + 3 * done);
    credit_ -= double(batch) * cost_of_one(passed);
    parallel_for(groups_.threads(), batch, [&](unsigned, size_t i) { test(done + i); });
    passed = size_t(std::ranges::count_if(has_failed, [](auto& failed) { return !failed; }));
  }
  credit_ += double(passed) * row_cost;
  for (size_t i = 0; i < rows.size(); ++i) is_zero[i] = !has_failed[i];
  return is_zero;
}

}  // namespace ssg
