#include "matrix/trace.hpp"

namespace ssg {

void MatrixStep::condense() {
  Matrix old = std::exchange(matrix_, Matrix());
  matrix_.keys = std::move(old.keys);
  matrix_.sparse = old.sparse;
  Vec<u32> column(old.columns, none), row_number(old.rows.size());
  Vec<const Line*> longest(old.reducers.patterns);
  const auto reach = [&](const Line& line) {
    column[line.lead] = 0;
    const Line*& known = longest[line.pattern];
    if (known && known->length >= line.length) return;
    for (u32 j = 0; j < line.length - (known ? known->length : 0); ++j) column[line.columns[j]] = 0;
    known = &line;
  };
  for (size_t i = 0; i < old.rows.size(); ++i) {
    if (!useful_[i]) continue;
    reach(old.rows[i]);
    row_number[i] = u32(matrix_.rows.size());
    matrix_.rows.push_back(old.rows[i]);
  }
  Poller poller;
  for (const Line& line : old.reducers.lines) {
    if (column[line.lead] == none) continue;
    reach(line);
    matrix_.reducers.lines.push_back(line);
    poller.step(line.length);
  }
  for (u32& number : column)
    if (number != none) number = matrix_.columns++;

  Vec<u32> pattern(longest.size()), source(inputs.size(), none), used_inputs;
  Vec<const u32*> ends;
  for (size_t p = 0; p < longest.size(); ++p) {
    if (!longest[p]) continue;
    u32* const columns = matrix_.patterns.take(longest[p]->length);
    for (u32 j = 0; j < longest[p]->length; ++j) columns[j] = column[longest[p]->columns[j]];
    pattern[p] = matrix_.reducers.patterns++;
    ends.push_back(columns + longest[p]->length);
    poller.step(longest[p]->length);
  }
  for (Vec<Line>* lines : {&matrix_.rows, &matrix_.reducers.lines}) {
    for (Line& line : *lines) {
      if (source[line.source] == none) {
        source[line.source] = u32(used_inputs.size());
        used_inputs.push_back(inputs[line.source]);
      }
      line.source = source[line.source];
      line.lead = column[line.lead];
      line.pattern = pattern[line.pattern];
      line.columns = ends[line.pattern] - line.length;
    }
  }
  inputs = std::move(used_inputs);
  matrix_.reducers.plan();
  for (Vec<u32>& support : sparsity_.supports)
    for (u32& c : support) c = column[c];
  for (Sparsity::Row& row : sparsity_.rows)
    row.origin = row_number[row.origin], row.lead = column[row.lead];
}

Vec<Buffer> MatrixStep::replay(const Field& field, const Sources& sources, bool& fits) const {
  return fill_sparsity(field, eliminate(field, matrix_, sources, goal_).blocks, matrix_.columns,
                       sparsity_, &fits);
}

Matrix MatrixStep::with_outputs_as_reducers() const {
  Matrix matrix{matrix_.columns, matrix_.reducers, matrix_.rows, WordList(0), {}, matrix_.sparse};
  Vec<Line> added;
  for (const Sparsity::Row& row : sparsity_.rows) {
    added.push_back({sparsity_.supports[row.support].data() + row.start, u32(sparsity_.length(row)),
                     row.lead, u32(inputs.size() + added.size()),
                     matrix.reducers.patterns + row.support});
  }
  Vec<Line>& lines = matrix.reducers.lines;
  lines.insert(lines.end(), added.begin(), added.end());
  sort(lines, [](const Line& a, const Line& b) { return a.lead < b.lead; });
  matrix.reducers.patterns += u32(sparsity_.supports.size());
  matrix.reducers.plan();
  return matrix;
}

void Trace::keep_for(const Vec<u32>& ids) {
  for (const auto& step : steps_)
    for (const u32 id : step->outputs) needed_.resize(std::max<size_t>(needed_.size(), id + 1));
  for (const u32 id : ids) needed_[id] = true;
  Vec<std::unique_ptr<Step>> kept;
  for (; !steps_.empty(); steps_.pop_back(), checkpoint()) {
    Step& step = *steps_.back();
    if (std::none_of(step.outputs.begin(), step.outputs.end(), [&](u32 id) { return needed_[id]; }))
      continue;
    step.condense();
    for (const u32 id : step.inputs) needed_[id] = true;
    kept.push_back(std::move(steps_.back()));
  }
  std::reverse(kept.begin(), kept.end());
  steps_ = std::move(kept);
}

void Trace::set_results(const Vec<u32>& ids) {
  Vec<bool> used_later(needed_.size());
  for (const u32 id : ids) used_later[id] = true;
  finished_with_.assign(steps_.size(), {});
  for (size_t s = steps_.size(); s--;)
    for (const Vec<u32>* list : {&steps_[s]->outputs, &steps_[s]->inputs})
      for (const u32 id : *list)
        if (!used_later[id]) used_later[id] = true, finished_with_[s].push_back(id);
}

bool Trace::replay(const Field& field, Store& store) const {
  store.resize(std::max(needed_.size(), store.size()));
  for (size_t s = 0; s < steps_.size(); ++s, checkpoint()) {
    const Step& step = *steps_[s];
    Sources inputs;
    for (const u32 id : step.inputs) inputs.push_back(store[id].data());
    bool fits = true;
    Vec<Buffer> rows = step.replay(field, inputs, fits);
    if (!fits) return false;
    for (size_t i = 0; i < rows.size(); ++i) store[step.outputs[i]] = std::move(rows[i]);
    for (const u32 id : finished_with_[s]) store[id] = Buffer();
  }
  return true;
}

}  // namespace ssg
