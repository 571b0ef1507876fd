#include "matrix/matrix.hpp"

#include "fields/field.hpp"

namespace ssg {

void Schedule::plan() {
  struct Batch {
    u32 last = none, size = 0, body = 0, slot = none;
  };
  Vec<Batch> batches(patterns);
  for (u32 i = 0; i < lines.size(); ++i) {
    Batch& batch = batches[lines[i].pattern];
    const u64 length = lines[i].length;
    // Joining moves the terms between two leads into the head of every earlier member.
    const bool joins = batch.size && batch.size < max_batch && length >= 4 &&
                       2 * batch.size * (lines[batch.last].length - length) <= length;
    if (joins) lines[batch.last].closes = false;
    lines[i].closes = true;
    batch.size = joins ? batch.size + 1 : 1;
    batch.last = i;
  }
  for (auto line = lines.rbegin(); line != lines.rend(); ++line) {
    if (line->closes) batches[line->pattern].body = line->length;
    line->head = line->length - batches[line->pattern].body;
  }
  Vec<u32> vacant;
  slots = 0;
  for (Line& line : lines) {
    u32& slot = batches[line.pattern].slot;
    if (slot == none) {
      if (vacant.empty()) vacant.push_back(slots++);
      slot = vacant.back();
      vacant.pop_back();
    }
    line.slot = slot & 0x7FFFFFFF;
    if (line.closes) vacant.push_back(std::exchange(slot, none));
  }
}

void Schedule::sort_and_plan() {
  const auto rank = [](const Line& line) { return std::tuple(line.lead, line.source, line.key); };
  sort(lines, [&](const Line& a, const Line& b) { return rank(a) < rank(b); });
  plan();
}

u64 elimination_work(const Matrix& matrix) {
  u64 terms = 0;
  for (const Line& line : matrix.reducers.lines) terms += line.length;
  const u64 rows = matrix.rows.size(), free = matrix.free_columns();
  // The pivots that the rows become are taken to be dense, unless the whole matrix is far sparser.
  u64 all_terms = terms + rows;
  for (const Line& line : matrix.rows) all_terms += line.length;
  const u64 pivot_terms = std::min(std::min(rows, free) * free / 2, 16 * all_terms);
  return 3000 + (terms + pivot_terms) * (rows + 16) / 64;
}

}  // namespace ssg
