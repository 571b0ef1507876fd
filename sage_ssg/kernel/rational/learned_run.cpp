#include "rational/learned_run.hpp"

#include <cmath>
#include <string_view>
#include <unordered_map>

#include "rational/lattice.hpp"

namespace ssg {
namespace {

Vec<size_t> lengths_of(const auto& wanted) {
  Vec<size_t> lengths;
  for (const auto& row : wanted) lengths.push_back(row.length);
  return lengths;
}

bool have_the_same_leads(const Basis& a, const Basis& b) {
  if (a.polynomials.size() != b.polynomials.size()) return false;
  for (size_t i = 0; i < a.polynomials.size(); ++i)
    for (size_t v = 0; v < a.monoid->variables(); ++v)
      if (a.monoid->exponent(a.polynomials[i].lead(), v) !=
          b.monoid->exponent(b.polynomials[i].lead(), v))
        return false;
  return true;
}

}  // namespace

std::optional<Solution> LearnedRun::solve_at(const Job& job, const u8* point,
                                             Workspace& workspace) const {
  std::optional<Buffer> row = family_.at(workspace.field, numbers_.data(), point);
  if (!row) return std::nullopt;
  return solve(workspace, job, *workspace.adopt(std::move(*row), job.system.terms()));
}

bool LearnedRun::learn(const Modulus& modulus, u64 seed) {
  if (modulus.primes.size() > 1) throw std::invalid_argument("a run is learned at one prime");
  random_.seed(seed);
  const Field& field = first_.emplace(gmp_, loops_, domain_, modulus).field();
  numbers_ = *first_->of(family_.numbers());
  point_ = domain_.degree ? first_->roots() : first_->random(domain_.parameters, random_);
  workspace_ = std::make_unique<Workspace>(field, &trace_);
  std::optional<Solution> solution = solve_at(job(), point_.data(), *workspace_);
  if (!solution) return false;
  solution_ = std::move(*solution);

  Vec<u32> results;
  for (const Polynomial& f : solution_.result.polynomials) results.push_back(f.coefficients->id);
  if (std::holds_alternative<FindBasis>(job().task)) std::reverse(results.begin(), results.end());
  Vec<u32> ids = job().provable() ? ids_of(solution_.stages) : Vec<u32>();
  ids.insert(ids.end(), results.begin(), results.end());
  trace_.keep_for(ids, *workspace_);

  want(results);
  results_ = wanted_.size();
  if (job().provable()) {
    argument_ = Argument::choose(job(), solution_.stages, trace_);
    ids = argument_.needs(solution_.stages, trace_);
    for (size_t i = 0; i < loading().terms.size(); ++i)
      if (!family_.is_easy_to_scale(loading().terms[i])) ids.push_back(loading().outputs[i]);
    want(ids);
  }
  workspace_->recorded = {};
  ids.clear();
  for (const Wanted& row : wanted_) ids.push_back(row.ids[0]);
  trace_.set_results(ids);
  for (const auto& step : trace_.steps()) batch_work_ += step->work();
  return true;
}

// The last elements of the rounds often are those of the result. A proof checks every row that it
// uses, so it may take rows that were recorded alike for the same. The result's own stay apart.
void LearnedRun::want(const Vec<u32>& ids) {
  const auto bytes_of = [&](u32 id) {
    return std::string_view(reinterpret_cast<const char*>(workspace_->recorded[id]->row.data()),
                            workspace_->field.bytes(workspace_->length_of(id)));
  };
  std::unordered_map<std::string_view, size_t> earlier;
  for (size_t i = 0; i < wanted_.size(); ++i) earlier.emplace(bytes_of(wanted_[i].ids[0]), i);
  Poller poller;
  for (const u32 id : ids) {
    const size_t length = workspace_->length_of(id);
    poller.step(100 + length);
    if (const auto same = earlier.find(bytes_of(id)); same != earlier.end()) {
      wanted_[same->second].ids.push_back(id);
    } else {
      wanted_.push_back({{id}, workspace_->recorded[id], length});
    }
  }
}

// `numbers` is the image of the family's.
Interpolation::Evaluate LearnedRun::replayer(const Residues& residues,
                                             const Buffer& numbers) const {
  return [&](const u8* point) -> std::optional<Rows> {
    const Muted muted;
    std::optional<Buffer> input = family_.at(residues.field(), numbers.data(), point);
    if (!input) return std::nullopt;
    Store store;
    store.push_back(std::move(*input));
    if (!trace_.replay(residues.field(), store)) return std::nullopt;
    Rows rows;
    for (const Wanted& row : wanted_) rows.push_back(std::move(store[row.ids[0]]));
    return rows;
  };
}

double LearnedRun::count_points() {
  if (family_.greatest_exponent() >= Interpolation::most_nodes) return HUGE_VAL;
  if (domain_.parameters < 2) return 1 + 4 * double(family_.greatest_exponent());
  const Field& field = first_->field();
  const Interpolation::Evaluate evaluate = replayer(*first_, numbers_);
  double points = 1;
  for (size_t t = 0; t < domain_.parameters && points < 1e9; ++t) {
    const auto along = [&](const u8* value) {
      Buffer point = field.row(domain_.parameters);
      std::memcpy(point.data(), point_.data(), field.bytes(domain_.parameters));
      field.copy(point.data(), t, value, 0);
      return evaluate(point.data());
    };
    Interpolation line({domain_.finite, 1}, lengths_of(wanted_));
    try {
      if (line.run(*first_, along, t)) points *= line.points();
    } catch (const OverBudget&) {
      return HUGE_VAL;
    }
  }
  return points < 1e9 ? points : HUGE_VAL;
}

LearnedRun::Replay LearnedRun::image(const Residues& residues, Rows& rows) try {
  const Buffer numbers = *residues.of(family_.numbers());
  const Interpolation::Evaluate evaluate = replayer(residues, numbers);
  const u64 seed = residues.modulus().primes.empty() ? random_() : residues.modulus().primes[0];
  std::optional<Rows> found =
      interpolation_ ? interpolation_->run(residues, evaluate, seed) : evaluate(nullptr);
  if (!found) return Replay::misfit;
  rows = std::move(*found);
  return Replay::done;
} catch (const VanishedPivot&) {
  return Replay::unlucky;
}

LearnedRun::Replay LearnedRun::take_reference() {
  if (!domain_.parameters) return Replay::done;  // the recorded rows serve
  interpolation_.emplace(domain_, lengths_of(wanted_));
  Rows rows;
  try {
    if (image(*first_, rows) != Replay::done) return Replay::misfit;
  } catch (const OverBudget&) {
    return Replay::hopeless;
  }
  for (size_t i = 0; i < rows.size(); ++i) {
    wanted_[i].reference = std::move(rows[i]);
    wanted_[i].length = interpolation_->length(i);
  }
  if (domain_.degree) return Replay::done;
  // Until the rows are lifted, their images stand in for them.
  for (size_t i = 0; i < rows.size(); ++i)
    keep(wanted_[i], {words_of(first_->field(), wanted_[i].reference.data(), wanted_[i].length),
                      interpolation_->monomials(i)});
  if (domain_.finite) lifted_ = wanted_.size();
  const bool agrees = has_tails(wanted_.size(), point_.data(), nullptr) && agrees_with_fresh_runs();
  return agrees ? Replay::done : Replay::misfit;
}

// Whether the first rows have these tails at the point, or else the recorded ones.
bool LearnedRun::has_tails(size_t count, const u8* point, const Rows* tails) const {
  const Field& field = first_->field();
  for (size_t i = 0; i < count; ++i, checkpoint()) {
    const u32 id = wanted_[i].ids[0];
    const ExactRow& row = *exact_.at(id);
    std::optional<Buffer> tail = first_->of(row.numbers);
    if (tail && domain_.parameters)
      tail = tail_at(field, domain_.parameters, row, tail->data(), point);
    const u8* const expected = (tails ? (*tails)[i] : wanted_[i].recorded->row).data();
    if (!tail || std::memcmp(tail->data(), expected, field.bytes(workspace_->length_of(id))))
      return false;
  }
  return true;
}

// In a small field one point is too easily unlucky. So there are as many runs as make 60 bits.
bool LearnedRun::agrees_with_fresh_runs() {
  if (job().provable()) return true;
  const Muted muted;
  for (double bits = 60; (bits -= std::log2(first_->random_choices())) > 0;) {
    const Buffer point = first_->random(domain_.parameters, random_);
    Workspace workspace(first_->field(), nullptr);
    const std::optional<Solution> fresh = solve_at(job(), point.data(), workspace);
    const std::optional<Rows> tails = replayer(*first_, numbers_)(point.data());
    if (!fresh || !tails || !have_the_same_leads(fresh->result, solution_.result) ||
        !has_tails(results_, point.data(), &*tails))
      return false;
  }
  return true;
}

void LearnedRun::add(std::unique_ptr<Residues> batch, Rows images) {
  if (batch->modulus().primes.size() != primes_per_element)
    throw std::invalid_argument("a replay needs a whole batch of primes");
  batches_.push_back(std::move(batch));
  for (size_t i = lifted_; i < wanted_.size(); ++i)
    wanted_[i].images.push_back(std::move(images[i]));
}

bool LearnedRun::replay(const std::vector<Modulus>& moduli) {
  const Muted muted;
  Vec<std::unique_ptr<Residues>> batches;
  for (const Modulus& modulus : moduli)
    batches.push_back(std::make_unique<Residues>(gmp_, loops_, domain_, modulus));
  Vec<Rows> images(moduli.size());
  Vec<Replay> outcomes(moduli.size());
  parallel_for(threads_for(workspace_->work * moduli.size()), moduli.size(),
               [&](unsigned, size_t b) { outcomes[b] = image(*batches[b], images[b]); });
  for (size_t b = 0; b < moduli.size(); ++b) {
    if (outcomes[b] == Replay::misfit) return false;
    if (outcomes[b] == Replay::done) add(std::move(batches[b]), std::move(images[b]));
  }
  return true;
}

LearnedRun::Replay LearnedRun::replay_to_bytes(const Modulus& modulus, std::string& bytes) {
  const Residues batch(gmp_, loops_, domain_, modulus);
  Rows images;
  const Replay outcome = image(batch, images);
  for (size_t i = 0; i < images.size(); ++i)
    bytes.append(reinterpret_cast<const char*>(images[i].data()),
                 batch.field().bytes(wanted_[i].length));
  return outcome;
}

void LearnedRun::add_bytes(const Modulus& modulus, const std::string& bytes) {
  auto batch = std::make_unique<Residues>(gmp_, loops_, domain_, modulus);
  size_t total = 0, offset = 0;
  for (const Wanted& row : wanted_) total += batch->field().bytes(row.length);
  if (total != bytes.size())
    throw std::runtime_error("a worker learned other rows: is its sage_ssg the same?");
  Rows images;
  for (const Wanted& row : wanted_) {
    const size_t size = batch->field().bytes(row.length);
    std::memcpy(images.emplace_back(size).data(), bytes.data() + offset, size);
    offset += size;
  }
  add(std::move(batch), std::move(images));
}

void LearnedRun::keep(Wanted& row, ExactRow exact) {
  const auto shared = std::make_shared<const ExactRow>(std::move(exact));
  for (const u32 id : row.ids) exact_[id] = shared;
  row.images = Images();
}

// Denominators are found one after another, each with the last as a hint; then threads share the
// numerators of a stretch of rows. The first modulus is not among the batches, so it checks each
// row.
LearnedRun::Stage LearnedRun::reconstruct(Stage goal) {
  constexpr size_t stretch = 32;
  const size_t end = rows_for(goal);
  std::optional<Reconstructor> primes;
  if (lifted_ < end && !batches_.empty()) primes.emplace(gmp_, batches_, batches());
  // A lattice spares up to three eighths of the batches. It is tried whenever they have grown by a
  // sixth, if all those tries cost far less.
  const bool with_lattice =
      6 * batches() >= 7 * lattice_at_ &&
      20 * lattice_work(batches() * size_t(bits_of_a_batch)) < double(batches() * batch_work());
  if (with_lattice && primes) lattice_at_ = batches();
  for (bool enough = primes.has_value(); enough && lifted_ < end;) {
    const Integer one(gmp_, 1);
    std::vector<Reconstructor::Multiplier> denominators;
    auto hint = primes->multiplier(
        lifted_ ? exact_.at(wanted_[lifted_ - 1].ids[0])->numbers.denominator() : Mpz(one));
    size_t work = 0;
    for (size_t i = lifted_; enough && i < std::min(end, lifted_ + stretch); ++i) {
      enough = primes->find_denominator(hint, wanted_[i].images, wanted_[i].length, with_lattice);
      if (enough) denominators.push_back(hint);
      work += wanted_[i].length * batches() * (40 + 8 * batches());
    }
    const size_t first = lifted_;
    Vec<std::pair<std::optional<Fractions>, size_t>> rows(denominators.size());
    const auto find_numerators = [&](size_t i) {
      const Wanted& row = wanted_[first + i];
      auto& [found, place] = rows[i] = primes->numerators(row.images, row.length, denominators[i]);
      const std::optional<Buffer> image = found ? first_->of(*found) : std::nullopt;
      const Buffer& reference = domain_.parameters ? row.reference : row.recorded->row;
      // A row whose denominator the first prime divides would not have been recorded so.
      if (found && (!image || std::memcmp(image->data(), reference.data(),
                                          first_->field().bytes(row.length))))
        found.reset();
    };
    parallel_for(primes->suits_threads() ? threads_for(work) : 1, rows.size(),
                 [&](unsigned, size_t i) { find_numerators(i); });
    for (size_t done = 0; done < rows.size(); ++done, ++lifted_) {
      Wanted& row = wanted_[lifted_];
      auto& [found, place] = rows[done];
      for (int tries = 0; !found && place < row.length && tries < 8; ++tries) {
        if (!primes->extend(denominators[done], row.images, place)) break;
        find_numerators(done);
      }
      if (!found) break;
      remove_content(gmp_, *found);
      keep(row,
           {std::move(*found), interpolation_ ? interpolation_->monomials(lifted_) : Exponents()});
    }
    enough &= lifted_ == first + rows.size();
  }
  return lifted_ == wanted_.size() ? Stage::lifted
         : lifted_ >= results_     ? Stage::found
                                   : Stage::searching;
}

bool LearnedRun::may_start_from_rows() const {
  if (job().provable() || domain_.parameters || job().known.count || !job().order.graded ||
      !std::holds_alternative<FindBasis>(job().task))
    return false;
  return std::ranges::any_of(trace_.steps(), [](const auto& step) {
    return std::ranges::any_of(step->leads, &Step::Lead::fell);
  });
}

Lifted LearnedRun::result() const {
  Solution lifted = solution_;
  std::erase_if(lifted.result.polynomials,
                [&](const Polynomial& f) { return !exact_.contains(f.coefficients->id); });
  return as_lifted(domain_, lifted, exact_);
}

std::string LearnedRun::rows_to_bytes() const {
  std::string bytes;
  for (const Wanted& row : wanted_) append_row(bytes, *exact_.at(row.ids[0]));
  return bytes;
}

void LearnedRun::set_rows(const std::string& bytes) {
  std::string_view rest = bytes;
  for (Wanted& row : wanted_) keep(row, take_row(rest));
  lifted_ = wanted_.size();
}

std::unique_ptr<ZeroTest> LearnedRun::proof_of(const Basis& candidate, Workspace& workspace) {
  if (!job().provable()) throw std::invalid_argument("a proof needs a provable job");
  if (lifted_ < wanted_.size() || !has_tails(wanted_.size(), point_.data(), nullptr))
    return nullptr;
  // A generator that is not easy to scale was lifted, and must be shown to be the given one.
  Vec<Claim> scalings;
  for (u32 i = 0; i < loading().terms.size(); ++i, checkpoint()) {
    const Vec<u32>& terms = loading().terms[i];
    if (family_.is_easy_to_scale(terms)) {
      exact_[loading().outputs[i]] = std::make_shared<const ExactRow>(family_.row_of(terms));
      continue;
    }
    const u32 unused_id = none - 1 - i;
    exact_[unused_id] = std::make_shared<const ExactRow>(family_.as_tail(terms));
    scalings.push_back(claim_multiple(unused_id, loading().outputs[i], u32(terms.size())));
  }
  std::optional<Vec<Claim>> claims =
      claims_for(argument_, workspace, job(), domain_, trace_, solution_.stages, candidate, exact_);
  if (!claims) return nullptr;
  std::move(scalings.begin(), scalings.end(), std::back_inserter(*claims));
  return std::make_unique<ZeroTest>(gmp_, loops_, domain_, std::move(*claims), exact_);
}

std::unique_ptr<ZeroTest> LearnedRun::proof() {
  Workspace workspace(first_->field(), nullptr);
  return proof_of(solution_.result, workspace);
}

std::unique_ptr<ZeroTest> LearnedRun::proof(const System& candidate,
                                            const Fractions& coefficients) {
  Job job;
  job.order = this->job().order, job.system = candidate;
  const Family family(domain_, job, coefficients);
  Trace trace;
  Workspace workspace(first_->field(), &trace, workspace_->ids());
  // Only the monomials of what is loaded matter here.
  const Field& field = first_->field();
  Buffer row = field.row(candidate.terms());
  for (size_t j = 0; j < candidate.terms(); ++j) field.copy(row.data(), j, field.one(), 0);
  const auto ones = workspace.adopt(std::move(row), candidate.terms());
  const Basis basis = with_wide_enough_monoid(
      workspace, this->job().order,
      [&](const auto& monoid) { return load({*monoid, workspace}, candidate, *ones); });
  const auto& loading = dynamic_cast<const LoadStep&>(*trace.steps().back());
  for (size_t i = 0; i < loading.terms.size(); ++i)
    exact_[loading.outputs[i]] = std::make_shared<const ExactRow>(family.row_of(loading.terms[i]));
  return proof_of(basis, workspace);
}

}  // namespace ssg
