#include "rational/lifting.hpp"

#include <span>

#include "fields/fields.hpp"

namespace ssg {

bool Lifting::learn(u64 prime) {
  field_ = make_field({prime_ = prime}, {}, loops_);
  workspace_ = std::make_unique<Workspace>(*field_, &trace_);
  std::optional<Solution> solution = solve_modulo(gmp_, job_, input_, prime, *workspace_);
  if (!solution) return false;
  solution_ = std::move(*solution);

  Vec<u32> ids = job_.provable() ? ids_of(solution_.stages) : Vec<u32>();
  for (const Polynomial& f : solution_.result.polynomials) ids.push_back(f.coefficients->id);
  trace_.keep_for(ids, job_.provable() ? solution_.stages.ids : 0);
  // Small rows first: by degree in the result, which descends, and otherwise as they arose.
  std::map<u32, size_t> ranks;
  for (const u32 id : ids) ranks[id] = id;
  const Polynomials& result = solution_.result.polynomials;
  for (size_t i = 0; job_.task == Task::basis && i < result.size(); ++i)
    ranks[result[i].coefficients->id] = size_t{none} + result.size() - i;
  for (const auto& [id, rank] : ranks) wanted_.push_back({id, workspace_->length_of(id), {}});
  sort(wanted_, [&](const Wanted& a, const Wanted& b) { return ranks.at(a.id) < ranks.at(b.id); });
  return true;
}

Lifting::Replay Lifting::replay_one(const Batch& batch, Vec<Buffer>& images) const {
  const ResidueRing ring(batch.data(), loops_);
  Store store;
  store.push_back(*residues_of(gmp_, input_, ring, batch.data()));
  const bool fits = trace_.replay(ring, store);
  if (ring.spoiled()) return Replay::unlucky;
  if (!fits) return Replay::misfit;
  for (const Wanted& row : wanted_) images.push_back(std::move(store[row.id]));
  return Replay::done;
}

void Lifting::add(const Batch& batch, Vec<Buffer> images) {
  batches_.push_back(batch);
  rings_.push_back(std::make_unique<ResidueRing>(batch.data(), loops_));
  for (size_t i = lifted_; i < wanted_.size(); ++i)
    wanted_[i].images.push_back(std::move(images[i]));
}

bool Lifting::replay(const Vec<Batch>& batches) {
  Vec<Vec<Buffer>> images(batches.size());
  Vec<Replay> outcomes(batches.size());
  parallel_for(threads_for(workspace_->work * batches.size()), batches.size(),
               [&](unsigned, size_t b) { outcomes[b] = replay_one(batches[b], images[b]); });
  for (size_t b = 0; b < batches.size(); ++b) {
    if (outcomes[b] == Replay::misfit) return false;
    if (outcomes[b] == Replay::done) add(batches[b], std::move(images[b]));
  }
  return true;
}

Lifting::Replay Lifting::replay_to_bytes(const Batch& batch, std::string& bytes) const {
  Vec<Buffer> images;
  const Replay outcome = replay_one(batch, images);
  for (size_t i = 0; i < images.size(); ++i)
    bytes.append(reinterpret_cast<const char*>(images[i].data()),
                 4 * batch.size() * wanted_[i].length);
  return outcome;
}

void Lifting::add_bytes(const Batch& batch, const std::string& bytes) {
  Vec<Buffer> images;
  size_t total = 0, offset = 0;
  for (const Wanted& row : wanted_) total += 4 * batch.size() * row.length;
  if (total != bytes.size())
    throw std::runtime_error("a worker learned other rows: is its sage_ssg the same?");
  for (const Wanted& row : wanted_) {
    const size_t size = 4 * batch.size() * row.length;
    std::memcpy(images.emplace_back(size).data(), bytes.data() + offset, size);
    offset += size;
  }
  add(batch, std::move(images));
}

// Denominators are found one after another, each with the last as a hint; then threads share the
// numerators of a stretch of rows.
bool Lifting::reconstruct() {
  if (batches_.empty()) return wanted_.empty();
  const Reconstructor reconstructor(gmp_, batches_, rings_);
  while (lifted_ < wanted_.size()) {
    std::vector<Integer> denominators;
    Integer hint(gmp_, 1);
    if (lifted_) hint = exact_.at(wanted_[lifted_ - 1].id).denominator();
    size_t work = 0;
    bool short_of_primes = false;
    for (size_t i = lifted_; i < wanted_.size() && !short_of_primes && denominators.size() < 32;
         ++i) {
      const auto found = reconstructor.denominator(wanted_[i].images, wanted_[i].length, hint);
      short_of_primes = !found;
      if (found) denominators.push_back(hint = *found);
      work += wanted_[i].length * batches_.size() * (40 + 8 * batches_.size());
    }
    Vec<std::pair<std::optional<Fractions>, size_t>> rows(denominators.size());
    const auto numerators = [&](size_t i) {
      const Wanted& row = wanted_[lifted_ + i];
      return reconstructor.numerators(row.images, row.length, denominators[i]);
    };
    parallel_for(threads_for(work), rows.size(),
                 [&](unsigned, size_t i) { rows[i] = numerators(i); });
    size_t done = 0;
    for (; done < rows.size(); ++done) {
      Wanted& row = wanted_[lifted_ + done];
      for (int tries = 0; !rows[done].first && tries < 8; ++tries) {
        if (!reconstructor.extend(denominators[done], row.images, rows[done].second)) break;
        rows[done] = numerators(done);
      }
      if (!rows[done].first) break;
      remove_content(gmp_, exact_[row.id] = std::move(*rows[done].first));
      row.images = Images();
    }
    lifted_ += done;
    if (short_of_primes || done < rows.size()) return false;
  }
  return true;
}

bool Lifting::swells_after_falls() const {
  if (lifted_ == wanted_.size() || wanted_[lifted_].id < solution_.stages.fall) return false;
  const Reconstructor reconstructor(gmp_, batches_, rings_);
  const Integer one(gmp_, 1);
  const size_t last = std::min(solution_.result.polynomials.size(), wanted_.size() - lifted_);
  return std::ranges::all_of(std::span(wanted_).last(last), [&](const Wanted& row) {
    return reconstructor.denominator(row.images, row.length, one).has_value();
  });
}

bool Lifting::finishes(Route route, u64 allowance) const {
  Job other = job_;
  other.route = route;
  Workspace workspace(*field_, nullptr);
  workspace.work_limit = allowance;
  try {
    return solve_modulo(gmp_, other, input_, prime_, workspace).has_value();
  } catch (const OverBudget&) {
    return false;
  }
}

Route Lifting::better_way() {
  if (!job_.provable() || job_.route == Route::homogenised || batches() < 2 * batches_at_last_try_)
    return job_.route;
  batches_at_last_try_ = batches();
  const u64 work = workspace_->work;
  if (solution_.direct)
    return finishes(Route::graded_only, batches() * (3 * work + 100'000 * batches()))
               ? Route::graded_only
               : job_.route;
  if (!std::exchange(swelling_, swelling_ || swells_after_falls())) return job_.route;
  return finishes(Route::homogenised, batches() * work / 4) ? Route::homogenised : job_.route;
}

bool Lifting::prove() {
  if (job_.task == Task::normal_forms)
    return are_normal_forms(gmp_, loops_, input_, trace_, exact_, lucky_primes());
  Workspace workspace(*field_, nullptr);
  return is_reduced_basis(gmp_, loops_, workspace, prime_, job_, input_, trace_, solution_.stages,
                          solution_.result, exact_, lucky_primes());
}

bool Lifting::prove(const System& candidate, const Fractions& coefficients) {
  Trace loading;
  Workspace workspace(*field_, &loading, workspace_->ids());
  // Only the monomials of what is loaded matter here.
  const auto zeros = workspace.adopt(field_->row(candidate.terms()), candidate.terms());
  const Basis basis = with_wide_enough_monoid(workspace, job_.order, [&](const auto& monoid) {
    return load({*monoid, workspace}, candidate, *zeros);
  });
  add_exactly(dynamic_cast<const LoadStep&>(*loading.steps().back()), coefficients, exact_);
  return is_reduced_basis(gmp_, loops_, workspace, prime_, job_, input_, trace_, solution_.stages,
                          basis, exact_, lucky_primes());
}

}  // namespace ssg
