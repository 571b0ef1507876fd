#include "matrix/pivots.hpp"

namespace ssg {

Block rows_of(const Field& field, Panel panel) {
  Block block;
  const size_t n = panel.columns.size();
  block.columns = std::move(panel.columns);
  if (panel.lanes == 1) {
    block.data = std::move(panel.cells);
    return block;
  }
  block.stride = (field.bytes(n + 1) + 63) / 64 * 64;
  block.data = Buffer(panel.rows * block.stride);
  field.transpose(block.data.data(), block.stride, panel.rows, panel.cells.data(), panel.lanes, n);
  return block;
}

Block triangulate(const Field& field, Panel panel, size_t first_row) {
  const size_t n = panel.columns.size(), rows = panel.rows;
  if (n == 0) return {};
  Block work = rows_of(field, std::move(panel));
  Buffer factor = field.row(1);
  Vec<u32> kept, places;
  Poller poller;
  for (u32 i = 0; i < rows; ++i) {
    const size_t lead = field.first_nonzero(work.row(i), n);
    if (lead == n) continue;
    const size_t from = lead / 64 * 64, skipped = field.bytes(from);
    field.copy(factor.data(), 0, work.row(i), lead);
    field.negated_inverse(factor.data(), factor.data());
    field.scale(work.row(i) + skipped, factor.data(), n - from);
    for (size_t j = i + 1; j < rows; ++j) {
      if (field.is_zero(work.row(j), lead)) continue;
      field.copy(factor.data(), 0, work.row(j), lead);
      field.add_multiple(work.row(j) + skipped, work.row(i) + skipped, factor.data(), n - from);
      poller.step(n - from);
    }
    field.clear(work.row(i), lead);
    kept.push_back(i);
    places.push_back(u32(lead));
  }

  // A lone row that is not zero begins with its lead.
  Block block;
  if (rows == 1) {
    block = std::move(work);
  } else {
    Vec<bool> is_lead(n);
    for (const u32 place : places) is_lead[place] = true;
    for (u32 j = 0; j < n; ++j)
      if (!is_lead[j]) places.push_back(j);
    for (const u32 place : places) block.columns.push_back(work.columns[place]);
    block.stride = work.stride;
    block.data = Buffer(kept.size() * block.stride);
    for (u32 i = 0; i < kept.size(); ++i)
      field.gather(block.row(i), work.row(kept[i]), places.data(), n);
  }
  for (u32 i = 0; i < kept.size(); ++i) {
    block.origins.push_back(u32(first_row + kept[i]));
    block.leads.push_back(block.columns[i]);
  }
  return block;
}

void Pivots::add(Block given) {
  if (given.size() == 0) return;
  const Block& block = blocks.emplace_back(std::move(given));
  for (u32 i = 0; i < block.size(); ++i) {
    schedule.lines.push_back({block.columns.data() + i + 1, u32(block.columns.size() - i - 1),
                              block.columns[i], u32(tails.size()), schedule.patterns});
    tails.push_back({block.row(i), i + 1u});
  }
  ++schedule.patterns;
  // A line begins as a batch of its own, in the first slot.
  schedule.slots = std::max(schedule.slots, 1u);
  if (block.size() > 1) schedule.plan();
}

void Pivots::reduce(Lanes& lanes) const {
  lanes.reduce(
      schedule, [&](const Line& line) { return tails[line.source]; },
      [](const Line&) { return 0u; });
}

}  // namespace ssg
