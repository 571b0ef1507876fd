#include "matrix/trace.hpp"

namespace ssg {

// A line depends on the reducers of the columns in which it is not zero, and on the rows whose
// pivots lie there. Leaves in `useful_` the rows that the needed outputs depend on, and returns the
// columns whose reducers they depend on. Without the others, these rows come out as before.
Vec<bool> MatrixStep::find_dependencies(const Field& field, const Sources& recorded,
                                        const Vec<bool>& needed) {
  const Vec<Line>& rows = matrix_.rows;
  Vec<u32> pivots(rows.size(), none), wanted;
  for (u32 i = 0; i < rows.size(); ++i)
    if (useful_[i]) pivots[i] = rows[i].lead;
  for (size_t k = 0; k < outputs.size(); ++k) {
    pivots[sparsity_.rows[k].origin] = sparsity_.rows[k].lead;
    if (needed[outputs[k]]) wanted.push_back(sparsity_.rows[k].origin);
  }
  const size_t last = goal_ == Goal::tails     ? 0
                      : goal_ == Goal::echelon ? wanted.back()
                                               : rows.size();
  Vec<u32> row_at(matrix_.columns, none);
  for (u32 i = 0; i < last; ++i)
    if (pivots[i] != none) row_at[pivots[i]] = i;
  Vec<const Line*> reducer_at(matrix_.columns), open;
  for (const Line& line : matrix_.reducers.lines) reducer_at[line.lead] = &line;

  useful_.assign(rows.size(), false);
  Vec<bool> reached(matrix_.columns);
  const auto use_row = [&](u32 i) {
    if (!useful_[i]) useful_[i] = true, open.push_back(&rows[i]);
  };
  const auto reach = [&](u32 column) {
    if (reached[column]) return;
    reached[column] = true;
    if (reducer_at[column]) open.push_back(reducer_at[column]);
    if (row_at[column] != none) use_row(row_at[column]);
  };
  std::for_each(wanted.begin(), wanted.end(), use_row);
  // The lines of a pattern end in the same columns. So many of those are known to be reached.
  Vec<u32> settled(matrix_.reducers.patterns);
  for (Poller poller; !open.empty();) {
    const Line& line = *open.back();
    open.pop_back();
    if (goal_ != Goal::tails) reach(line.lead);
    u32& known = settled[line.pattern];
    for (u32 j = 0; j + known < line.length; ++j)
      if (!reached[line.columns[j]] && !field.is_zero(recorded[inputs[line.source]], j))
        reach(line.columns[j]);
    poller.step(2 * line.length);
    while (known < line.length && reached[line.columns[line.length - 1 - known]]) ++known;
  }
  return reached;
}

// Those whose rows are not useful.
void MatrixStep::drop_outputs() {
  size_t kept = 0;
  for (size_t k = 0; k < outputs.size(); ++k) {
    if (!useful_[sparsity_.rows[k].origin]) continue;
    outputs[kept] = outputs[k], leads[kept] = leads[k];
    sparsity_.rows[kept++] = sparsity_.rows[k];
  }
  outputs.resize(kept), leads.resize(kept), sparsity_.rows.resize(kept);
}

void MatrixStep::condense(const Field& field, const Sources& recorded, const Vec<bool>& needed) {
  const Vec<bool> reached = find_dependencies(field, recorded, needed);
  drop_outputs();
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
    if (!reached[line.lead]) continue;
    reach(line);
    matrix_.reducers.lines.push_back(line);
    poller.step(line.length);
  }
  Vec<bool> is_used(sparsity_.supports.size());
  for (const Sparsity::Row& row : sparsity_.rows) is_used[row.support] = true;
  for (size_t s = 0; s < is_used.size(); ++s) {
    if (!is_used[s]) sparsity_.supports[s].clear();
    for (const u32 c : sparsity_.supports[s]) column[c] = 0;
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
  matrix.reducers.patterns += u32(sparsity_.supports.size());
  matrix.reducers.sort_and_plan();
  return matrix;
}

Vec<WholeMatrixStep::Pivot> WholeMatrixStep::pivots_of(const Vec<Block>& blocks) {
  Vec<Pivot> pivots;
  for (const Block& block : blocks)
    for (size_t i = 0; i < block.size(); ++i) pivots.push_back({block.origins[i], block.leads[i]});
  return pivots;
}

// In a reduced echelon form it does not matter from which row a pivot came.
Vec<Buffer> WholeMatrixStep::replay(const Field& field, const Sources& sources, bool& fits) const {
  Vec<Block> blocks = eliminate(field, matrix_, sources, goal_, rank_, {seed_}).blocks;
  const bool by_lead = goal_ == Goal::reduced_echelon;
  const Vec<Pivot> pivots = pivots_of(blocks);
  fits = by_lead ? pivots.size() == pivots_.size() : pivots == pivots_;
  if (!fits) return {};
  return fill_sparsity(field, std::move(blocks), matrix_.columns, sparsity_, &fits, by_lead);
}

void Trace::keep_for(const Vec<u32>& ids, const Workspace& workspace) {
  Sources recorded;
  for (const auto& coefficients : workspace.recorded) recorded.push_back(coefficients->row.data());
  for (const auto& step : steps_)
    for (const u32 id : step->outputs) needed_.resize(std::max<size_t>(needed_.size(), id + 1));
  for (const u32 id : ids) needed_[id] = true;
  Vec<std::unique_ptr<Step>> kept;
  for (; !steps_.empty(); steps_.pop_back(), checkpoint()) {
    Step& step = *steps_.back();
    if (std::none_of(step.outputs.begin(), step.outputs.end(), [&](u32 id) { return needed_[id]; }))
      continue;
    step.condense(workspace.field, recorded, needed_);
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
