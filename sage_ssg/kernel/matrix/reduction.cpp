#include "matrix/reduction.hpp"

#include "matrix/random_words.hpp"
#include "matrix/trace.hpp"

namespace ssg {

Sources Reduction::prepare() {
  built_.matrix.sparse = ring_.workspace.sparse;
  ring_.workspace.spend(built_.matrix.work);
  Sources sources;
  sources.reserve(built_.sources.size());
  for (const Polynomial& f : built_.sources) sources.push_back(f.row());
  return sources;
}

void Reduction::draw_seed() {
  if (std::optional<u64>& next = ring_.workspace.random_seed) {
    RandomWords random(*next);
    seed_ = random(), next = random();
  }
}

Outcome Reduction::run(Goal goal, size_t rank) {
  rank_ = rank;
  draw_seed();
  // A condensed trace must know which rows were useful.
  const Chance chance{seed_, is_condensed(ring_.workspace), ring_.workspace.share_of_pivots};
  return collect(eliminate(ring_.field(), built_.matrix, prepare(), goal, rank, chance), goal,
                 [](u32, u32) { return true; });
}

Outcome Reduction::run_by_keys(KeyedTask task, const std::function<bool(const Line&)>& is_reducer) {
  draw_seed();
  task.seed = seed_;
  const Vec<Line>& rows = built_.matrix.rows;
  return collect(eliminate_by_keys(ring_.field(), built_.matrix, prepare(), task), Goal::echelon,
                 [&](u32 i, u32 lead) { return lead != rows[i].lead || !is_reducer(rows[i]); });
}

Outcome Reduction::collect(Eliminated eliminated, Goal goal,
                           const std::function<bool(u32, u32)>& keep) {
  Workspace& workspace = ring_.workspace;
  Matrix& matrix = built_.matrix;
  workspace.sparse = eliminated.sparse;
  workspace.multiply_adds += eliminated.multiply_adds;

  Outcome outcome;
  Vec<bool> useful(matrix.rows.size());
  for (const Block& block : eliminated.blocks)
    for (const u32 origin : block.origins) useful[origin] = true;
  for (u32 i = 0; i < eliminated.rows_reduced; ++i)
    if (!useful[i]) outcome.zeros.push_back(i);
  workspace.share_of_pivots = 1 - double(outcome.zeros.size()) / double(matrix.rows.size() + 1);

  const bool is_whole = workspace.trace && workspace.trace->is_whole;
  Vec<WholeMatrixStep::Pivot> pivots;
  if (is_whole) pivots = WholeMatrixStep::pivots_of(eliminated.blocks);
  Sparsity sparsity = find_sparsity(ring_.field(), eliminated.blocks, matrix.columns, keep);
  Vec<Buffer> rows =
      fill_sparsity(ring_.field(), std::move(eliminated.blocks), matrix.columns, sparsity);
  Vec<std::shared_ptr<Support>> supports;
  for (const Vec<u32>& columns : sparsity.supports) {
    WordList& tail = supports.emplace_back(make_counted<Support>(ring_.monoid.words()))->tail;
    tail.resize(columns.size());
    unrolled(tail.words(), [&](auto words) {
      for (size_t j = 0; j < columns.size(); ++j)
        for (size_t w = 0; w < words; ++w) tail[j][w] = built_.monomials[columns[j]][w];
    });
  }
  for (size_t i = 0; i < rows.size(); ++i) {
    const Sparsity::Row& row = sparsity.rows[i];
    WordList& leads = supports[row.support]->leads;
    outcome.polynomials.push_back({supports[row.support],
                                   workspace.adopt(std::move(rows[i]), sparsity.length(row)),
                                   u32(leads.size()), row.start});
    outcome.origins.push_back(row.origin);
    leads.push(built_.monomials[row.lead]);
    SSG_INVARIANT(terms_descend(ring_.monoid, outcome.polynomials.back()));
  }

  if (is_whole || (workspace.trace && !rows.empty())) {
    // The caller still reads the rows and their keys.
    Matrix recorded{matrix.columns, std::move(matrix.reducers), matrix.rows,
                    matrix.keys,    std::move(matrix.patterns), workspace.sparse};
    std::unique_ptr<Step> step;
    if (is_whole) {
      step = std::make_unique<WholeMatrixStep>(std::move(recorded), goal, rank_, seed_,
                                               std::move(pivots), std::move(sparsity));
    } else {
      step = std::make_unique<MatrixStep>(std::move(recorded), goal, std::move(useful),
                                          std::move(sparsity));
    }
    for (const Polynomial& f : built_.sources) step->inputs.push_back(f.coefficients->id);
    for (const Polynomial& f : outcome.polynomials) step->outputs.push_back(f.coefficients->id);
    for (const Polynomial& f : outcome.polynomials) {
      const u64 top = ring_.monoid.degree(built_.monomials[0]);
      u32 count = 0, variable = none;
      ring_.monoid.for_each_power(f.lead(), [&](u32 v, u64) { ++count, variable = v; });
      step->leads.push_back({goal != Goal::tails && ring_.monoid.degree(f.lead()) < top,
                             count == 1 ? variable : none});
    }
    workspace.trace->record(std::move(step));
  }
  return outcome;
}

}  // namespace ssg
