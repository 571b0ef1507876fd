#include "rational/reconstruction.hpp"

#include <span>

#include "rational/euclid.hpp"

namespace ssg {
namespace {

// A number counts as found if it leaves so many bits of the modulus unused. A wrong one that does
// so by chance or by design is caught by the check at a fresh prime, or by the proof.
constexpr size_t margin = 24;

constexpr size_t width = primes_per_element;
// Up to so many primes, the schoolbook sum is as quick as GMP's products.
constexpr size_t leaf_primes = 128;

const i32* entry(const Buffer& row, size_t j) {
  return reinterpret_cast<const i32*>(row.data()) + j * width;
}

}  // namespace

// Chinese remaindering: the sum of c_i M / p_i, less a multiple of M, where M is the modulus. Each
// node of the tree has that sum for its own primes, which is below their number times their
// product.
class Reconstructor::Combiner {
 public:
  Combiner(const Reconstructor& owner, const Multiplier& multiplier)
      : owner_(owner), gmp_(owner.gmp_), factors_(multiplier.factors) {
    for (const Node& node : owner.nodes_) sums_.emplace_back(node.product.length() + 2);
    scratch_.resize(sums_[0].size());
  }

  // The product nearest to zero, valid until the next call. residues(b) points to batch b's.
  template <class Residues>
  Mpz combine(Residues&& residues) {
    double turns = 0;
    for (size_t i = sums_.size(); i--;) {
      const Node& node = owner_.nodes_[i];
      std::fill(sums_[i].begin(), sums_[i].end(), 0);
      node.left ? join(node, sums_[i]) : sum_leaf(node, sums_[i], residues, turns);
    }
    const Mpz& modulus = owner_.nodes_[0].product;
    Vec<u64>& sum = sums_[0];
    const size_t limbs = modulus.length();
    sum[limbs] -= gmp_.mpn_submul_1(sum.data(), modulus.limbs, long(limbs), u64(turns + 0.5));
    const bool negative = sum[limbs] >> 63;
    bool carry = true;
    for (size_t w = 0; negative && w <= limbs; ++w) carry &= !(sum[w] = ~sum[w] + carry);
    return view(sum.data(), limbs + 1, negative);
  }

 private:
  // In [0, p).
  static i64 times(const Multiplier::Factor& f, i64 r) {
    i64 product = r * f.value - i64(double(r) * f.ratio) * f.p;
    product += product < 0 ? f.p : 0;
    product += product < 0 ? f.p : 0;
    return product >= f.p ? product - f.p : product;
  }

  template <class Residues>
  void sum_leaf(const Node& node, Vec<u64>& sum, Residues& residues, double& turns) const {
    const size_t limbs = node.product.length();
    const u64* cofactor = node.cofactors.data();
    for (size_t i = node.begin; i < node.end; i += 2, cofactor += limbs) {
      const i32* const r = residues(i / width) + i % width;
      const Multiplier::Factor &a = factors_[i], &b = factors_[i + 1];
      const i64 x = times(a, r[0]), y = times(b, r[1]);
      turns += double(x) * a.inverse + double(y) * b.inverse;
      sum[limbs] += gmp_.mpn_addmul_1(sum.data(), cofactor, long(limbs), u64(x * b.p + y * a.p));
    }
  }

  void join(const Node& node, Vec<u64>& sum) {
    for (const auto& [own, other] : {std::pair(node.left, node.right), {node.right, node.left}}) {
      Mpz a = view(sums_[own].data(), sums_[own].size()), b = owner_.nodes_[other].product;
      if (!a.size) continue;
      if (a.size < b.size) std::swap(a, b);
      std::fill_n(scratch_.begin(), sum.size(), 0);
      gmp_.mpn_mul(scratch_.data(), a.limbs, a.size, b.limbs, b.size);
      gmp_.mpn_add_n(sum.data(), sum.data(), scratch_.data(), long(sum.size()));
    }
  }

  const Reconstructor& owner_;
  const Gmp& gmp_;
  const Vec<Multiplier::Factor>& factors_;
  Vec<Vec<u64>> sums_;  // by node
  Vec<u64> scratch_;
};

Reconstructor::Reconstructor(const Gmp& gmp, const Vec<std::unique_ptr<Residues>>& batches,
                             size_t count)
    : gmp_(gmp), batches_(batches) {
  for (const auto& batch : std::span(batches).first(count))
    primes_.insert(primes_.end(), batch->site().primes.begin(), batch->site().primes.end());
  if (primes_.size() > 1024) require_memory(256 * primes_.size());
  nodes_.reserve(4 * primes_.size() / leaf_primes + 1);
  add_node(0, primes_.size());
  find_inverses(nodes_[0], Integer(gmp, 1));
}

size_t Reconstructor::add_node(size_t begin, size_t end) {
  checkpoint();
  const size_t i = nodes_.size();
  nodes_.push_back({begin, end, Integer(gmp_, 1)});
  if (end - begin > leaf_primes) {
    const size_t middle = (begin + end) / 4 * 2;
    const size_t left = add_node(begin, middle), right = add_node(middle, end);
    nodes_[i].left = left, nodes_[i].right = right;
    gmp_.mul(&nodes_[i].product, &nodes_[left].product, &nodes_[right].product);
    return i;
  }
  Node& leaf = nodes_[i];
  for (size_t j = begin; j < end; j += 2) {
    const u64 pair = primes_[j] * primes_[j + 1];
    const Mpz factor = view(&pair, 1);
    gmp_.mul(&leaf.product, &leaf.product, &factor);
  }
  const size_t limbs = leaf.product.length();
  leaf.cofactors.resize((end - begin) / 2 * limbs);
  for (size_t j = begin; j < end; j += 2)
    gmp_.mpn_divrem_1(&leaf.cofactors[(j - begin) / 2 * limbs], 0, leaf.product.limbs, long(limbs),
                      primes_[j] * primes_[j + 1]);
  return i;
}

// `others` is the product of the primes outside the node, modulo those inside.
void Reconstructor::find_inverses(const Node& node, const Mpz& others) {
  checkpoint();
  if (node.left) {
    Integer rest(gmp_);
    for (const auto& [own, other] : {std::pair(node.left, node.right), {node.right, node.left}}) {
      gmp_.mul(&rest, &others, &nodes_[other].product);
      gmp_.tdiv_r(&rest, &rest, &nodes_[own].product);
      find_inverses(nodes_[own], rest);
    }
    return;
  }
  const size_t limbs = node.product.length();
  for (size_t j = node.begin; j < node.end; j += 2) {
    const u64 a = primes_[j], b = primes_[j + 1], outside = gmp_.residue(others, a * b);
    const u64 inside =
        gmp_.mpn_mod_1(&node.cofactors[(j - node.begin) / 2 * limbs], long(limbs), a * b);
    for (const auto& [p, partner] : {std::pair(a, b), {b, a}})
      inverses_.push_back(
          u64(inverse_modulo(i64(outside % p * (inside % p) % p * partner % p), i64(p))));
  }
}

Reconstructor::Multiplier Reconstructor::multiplier(const Mpz& number) const {
  Multiplier made{Integer(gmp_, number), {}};
  made.factors.reserve(primes_.size());
  add_factors(made, nodes_[0], number);
  return made;
}

void Reconstructor::add_factors(Multiplier& to, const Node& node, const Mpz& number) const {
  if (node.left) {
    Integer rest(gmp_);
    for (const size_t child : {node.left, node.right}) {
      gmp_.tdiv_r(&rest, &number, &nodes_[child].product);
      add_factors(to, nodes_[child], rest);
    }
    return;
  }
  for (size_t j = node.begin; j < node.end; j += 2) {
    const u64 both = gmp_.residue(number, primes_[j] * primes_[j + 1]);
    for (const size_t i : {j, j + 1}) {
      const u64 p = primes_[i], value = both % p * inverses_[i] % p;
      to.factors.push_back({i64(p), i64(value), double(value) / double(p), 1 / double(p)});
    }
  }
}

bool Reconstructor::extend(Multiplier& denominator, const Vec<const i32*>& residues) const {
  Combiner combiner(*this, denominator);
  const Mpz value = combiner.combine([&](size_t b) { return residues[b]; });
  std::optional<Integer> factor = small_denominator(gmp_, value, nodes_[0].product, margin);
  if (!factor || factor->is_one()) return factor.has_value();
  gmp_.mul(&*factor, &*factor, &denominator.number);
  denominator = multiplier(*factor);
  // A fraction whose denominator one of the primes divides has no such residues.
  return std::all_of(denominator.factors.begin(), denominator.factors.end(),
                     [](const Multiplier::Factor& f) { return f.value; });
}

bool Reconstructor::extend(Multiplier& denominator, const Images& images, size_t j) const {
  Vec<const i32*> residues;
  for (const Buffer& row : images) residues.push_back(entry(row, j));
  return extend(denominator, residues);
}

// Random sums of ever more entries: the first entries have the smaller denominators, and each step
// needs room only for the factor that is new.
bool Reconstructor::probe(Multiplier& denominator, const Images& images, size_t n) const {
  if (n <= 4) {
    for (size_t j = 0; j < n; ++j)
      if (!extend(denominator, images, j)) return false;
    return true;
  }
  std::minstd_rand random;
  Vec<i32> weights(n * width), sums(images.size() * width);
  Vec<const i32*> residues;
  for (size_t b = 0; b < images.size(); ++b) residues.push_back(&sums[b * width]);
  for (size_t count = 1, whole = 0; whole < 3;
       whole += count == n, count = std::min(n, 8 * count)) {
    for (size_t j = 0; j < count; ++j)
      std::fill_n(&weights[j * width], width, count == 1 ? 1 : i32(random() % 255) - 127);
    for (size_t b = 0; b < images.size(); ++b)
      batches_[b]->field().dot(reinterpret_cast<u8*>(&sums[b * width]), images[b].data(),
                               reinterpret_cast<const u8*>(weights.data()), count);
    if (!extend(denominator, residues)) return false;
  }
  return true;
}

bool Reconstructor::find_denominator(Multiplier& denominator, const Images& images,
                                     size_t n) const {
  if (denominator.number.length() > 1 && probe(denominator, images, n)) return true;
  denominator = multiplier(Integer(gmp_, 1));
  return probe(denominator, images, n);
}

std::pair<std::optional<Fractions>, size_t> Reconstructor::numerators(
    const Images& images, size_t n, const Multiplier& denominator) const {
  const Mpz& modulus = nodes_[0].product;
  const size_t limbs = modulus.length();
  Fractions fractions;
  fractions.set_denominator(denominator.number);
  fractions.numerators.reserve(n, n * std::min(limbs, denominator.number.length() + 1));
  Combiner combiner(*this, denominator);
  Poller poller;
  for (size_t j = 0; j < n; ++j, poller.step(limbs * 64)) {
    const bool is_zero = std::ranges::all_of(images, [&](const Buffer& row) {
      return std::all_of(entry(row, j), entry(row, j + 1), std::logical_not());
    });
    const Mpz numerator = is_zero ? view(nullptr, 0)
                                  : combiner.combine([&](size_t b) { return entry(images[b], j); });
    if (numerator.bits() + margin > modulus.bits()) return {std::nullopt, j};
    fractions.numerators.push(numerator);
  }
  return {std::move(fractions), n};
}

// A numerator over the modulus is the sum of z / P over the products P of two primes, less an
// integer. Each summand is taken in fixed point, with an error below z < 2^63 of the last digit. So
// above the lowest 64 bits and those of the number of primes, the sum is off by less than one.
size_t Reconstructor::first_large(const Images& images, size_t n, const Multiplier& denominator,
                                  size_t spare) const {
  const size_t pairs = primes_.size() / 2, wanted = spare + 1;
  const size_t limbs = (wanted + std::bit_width(pairs) + 63) / 64 + 1;
  Vec<u64> reciprocals(pairs * limbs + 1), sum(limbs), digits(pairs), one(limbs + 1);
  one[limbs] = 1;
  for (size_t i = 0; i < pairs; ++i)
    gmp_.mpn_divrem_1(&reciprocals[i * limbs], 0, one.data(), long(limbs + 1),
                      primes_[2 * i] * primes_[2 * i + 1]);
  constexpr size_t stretch = 256;
  Vec<i32> scaled(images.size() * stretch * width), factors(primes_.size());
  for (size_t i = 0; i < factors.size(); ++i) {
    const Multiplier::Factor& f = denominator.factors[i];
    factors[i] = i32(f.value > f.p / 2 ? f.value - f.p : f.value);
  }
  Poller poller;
  for (size_t j = 0; j < n; ++j, poller.step(pairs * limbs)) {
    for (size_t b = 0, count = std::min(stretch, n - j); j % stretch == 0 && b < images.size();
         ++b) {
      i32* const own = &scaled[b * stretch * width];
      std::copy_n(entry(images[b], j), count * width, own);
      batches_[b]->field().scale(reinterpret_cast<u8*>(own),
                                 reinterpret_cast<const u8*>(&factors[b * width]), count);
    }
    i32 any = 0;
    for (size_t b = 0; b < images.size(); ++b)
      for (size_t q = 0; q < width; ++q) any |= scaled[(b * stretch + j % stretch) * width + q];
    if (!any) continue;
    for (size_t i = 0; i < pairs; ++i) {
      const i32* const r = &scaled[(2 * i / width * stretch + j % stretch) * width + 2 * i % width];
      const i64 p = i64(primes_[2 * i]), q = i64(primes_[2 * i + 1]);
      digits[i] = u64(r[0] * q + r[1] * p + p * q);
    }
    u128 carry = 0;
    for (size_t w = 0; w < limbs; ++w) {
      u128 column = carry;
      u64 overflows = 0;
      for (size_t i = 0; i < pairs; ++i)
        overflows +=
            __builtin_add_overflow(column, u128{digits[i]} * reciprocals[i * limbs + w], &column);
      sum[w] = u64(column), carry = column >> 64 | u128{overflows} << 64;
    }
    const u64 sign = u64(i64(sum.back()) >> 63);
    for (size_t bit = 0; bit < wanted; bit += 64)
      if ((sum[limbs - 1 - bit / 64] ^ sign) >> (64 - std::min<size_t>(64, wanted - bit))) return j;
  }
  return n;
}

void remove_content(const Gmp& gmp, Fractions& fractions) {
  Integer content(gmp, fractions.denominator()), quotient(gmp);
  const size_t n = fractions.numerators.size();
  Poller poller;
  for (size_t j = n; j-- && !content.is_one();
       poller.step(100 + content.length() * content.length())) {
    const Mpz numerator = fractions.numerators[j];
    gmp.gcd(&content, &content, &numerator);
  }
  if (content.is_one()) return;
  Fractions reduced;
  for (size_t j = 0; j <= n; ++j, poller.step(100 + content.length() * content.length())) {
    const Mpz value = j < n ? fractions.numerators[j] : fractions.denominator();
    gmp.divexact(&quotient, &value, &content);
    j < n ? reduced.numerators.push(quotient) : reduced.set_denominator(quotient);
  }
  fractions = std::move(reduced);
}

}  // namespace ssg
