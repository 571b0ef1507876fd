#include "matrix/pivots.hpp"

namespace ssg {

Block rows_of(const Field& field, const Slab& slab, size_t rows) {
  Block block;
  block.columns = slab.columns;
  block.stride = (field.bytes(slab.columns.size() + 1) + 63) / 64 * 64;
  block.data = Buffer(rows * block.stride);
  field.transpose(block.data.data(), block.stride, rows, slab.cells.data(), slab.lanes,
                  slab.columns.size());
  return block;
}

Pivots triangulate(const Field& field, const Slab& slab, size_t first_row, size_t rows) {
  Pivots pivots;
  const size_t n = slab.columns.size();
  if (n == 0) return pivots;
  Block work = rows_of(field, slab, rows);
  Buffer factor = field.row(1);
  Vec<u32> kept, places;
  Pace pace;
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
      // Modulo a spoiled prime the lead is not -1.
      field.clear(work.row(j), lead);
      pace.step(n - from);
    }
    field.clear(work.row(i), lead);
    kept.push_back(i);
    places.push_back(u32(lead));
  }

  Vec<bool> is_lead(n);
  for (const u32 place : places) is_lead[place] = true;
  for (u32 j = 0; j < n; ++j)
    if (!is_lead[j]) places.push_back(j);
  Block& block = pivots.block;
  for (const u32 place : places) block.columns.push_back(slab.columns[place]);
  block.stride = work.stride;
  block.data = Buffer(kept.size() * block.stride);
  for (u32 i = 0; i < kept.size(); ++i) {
    field.gather(block.row(i), work.row(kept[i]), places.data(), n);
    block.origins.push_back(u32(first_row + kept[i]));
    block.leads.push_back(block.columns[i]);
    pivots.schedule.lines.push_back(
        {block.columns.data() + i + 1, u32(n - i - 1), block.columns[i], i, 0});
  }
  pivots.schedule.patterns = 1;
  pivots.schedule.plan();
  return pivots;
}

void Pivots::reduce(Lanes& lanes) const {
  lanes.reduce(
      schedule, [&](const Line& line) { return Slice{block.row(line.source), line.source + 1u}; },
      [](const Line&) { return 0u; });
}

}  // namespace ssg
