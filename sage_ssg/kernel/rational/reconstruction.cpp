#include "rational/reconstruction.hpp"

#include <span>

#include "rational/euclid.hpp"
#include "rational/lattice.hpp"

namespace ssg {
namespace {

// A number counts as found if it leaves so many bits of the modulus unused. A wrong one that does
// so by chance or by design is caught by the check at a fresh prime, or by the proof.
constexpr size_t margin = 24;

constexpr size_t width = primes_per_element;
// Up to so many primes, the schoolbook sum is as quick as GMP's products.
constexpr size_t leaf_primes = 128, inlined_limbs = 16;

const i32* entry(const Buffer& row, size_t j) {
  return reinterpret_cast<const i32*>(row.data()) + j * width;
}

// Writes the sum of `count` digits times numbers of so many limbs, and what it carries beyond them.
void add_products(u64* sum, size_t limbs, const u64* digits, const u64* numbers, size_t count) {
  u128 column = 0;
  for (size_t w = 0; w < limbs; ++w) {
    u64 overflows = 0;
    for (size_t i = 0; i < count; ++i)
      overflows +=
          __builtin_add_overflow(column, u128{digits[i]} * numbers[i * limbs + w], &column);
    sum[w] = u64(column), column = column >> 64 | u128{overflows} << 64;
  }
  sum[limbs] = u64(column);
}

}  // namespace

// An entry times a multiplier is the sum of z M / P over the products P of two primes, modulo the
// product M of all. This gives those digits z, which lie between zero and 2 P.
class Reconstructor::Digits {
 public:
  Digits(const Reconstructor& owner, const Images& images, size_t n, const Multiplier& multiplier)
      : owner_(owner),
        images_(images),
        factors_(multiplier.factors),
        n_(n),
        stretch_(std::clamp<size_t>(n, 1, 1 + 1024 / images.size())),
        scaled_(stretch_ * width),
        digits_(stretch_ * images.size() * width / 2),
        any_(stretch_) {}

  // Null if the entry is zero. It is quick if the entries are asked in their order.
  const u64* of(size_t j) {
    if (j >= end_ || j < begin_) fill(j);
    return any_[j - begin_] ? &digits_[(j - begin_) * images_.size() * width / 2] : nullptr;
  }

 private:
  void fill(size_t first) {
    begin_ = first, end_ = std::min(n_, first + stretch_);
    const size_t count = end_ - begin_, pairs = images_.size() * width / 2;
    std::ranges::fill(any_, 0);
    for (size_t b = 0; b < images_.size(); ++b) {
      const i32* __restrict const r = scaled_.data();
      std::copy_n(entry(images_[b], first), count * width, scaled_.data());
      owner_.batches_[b]->field().scale(reinterpret_cast<u8*>(scaled_.data()),
                                        reinterpret_cast<const u8*>(&factors_[b * width]), count);
      i64 p[width];
      std::copy_n(&owner_.primes_[b * width], width, p);
      u64* __restrict const to = &digits_[b * width / 2];
      for (size_t j = 0; j < count; ++j) {
        i32 any = 0;
        for (size_t q = 0; q < width; q += 2) {
          const i32 x = r[j * width + q], y = r[j * width + q + 1];
          to[j * pairs + q / 2] = u64((x + p[q]) * p[q + 1] + y * p[q]);
          any |= x | y;
        }
        any_[j] |= any;
      }
    }
  }

  const Reconstructor& owner_;
  const Images& images_;
  const Vec<i32>& factors_;
  const size_t n_, stretch_;
  size_t begin_ = 0, end_ = 0;
  Vec<i32> scaled_;
  Vec<u64> digits_;
  Vec<i32> any_;
};

// Chinese remaindering: the sum of the digits' terms, less a multiple of the modulus. Each
// node of the tree has that sum for its own primes, which is below their number times their
// product.
class Reconstructor::Combiner {
 public:
  explicit Combiner(const Reconstructor& owner) : owner_(owner), gmp_(owner.gmp_) {
    for (const Node& node : owner.nodes_) sums_.emplace_back(node.product.length() + 2);
    scratch_.resize(sums_[0].size());
  }

  // The product nearest to zero, valid until the next call.
  Mpz combine(const u64* digits) {
    if (!digits) return view(nullptr, 0);
    double turns = 0;
    for (size_t i = sums_.size(); i--;) {
      const Node& node = owner_.nodes_[i];
      std::fill(sums_[i].begin(), sums_[i].end(), 0);
      node.left ? join(node, sums_[i]) : sum_leaf(node, sums_[i], digits, turns);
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
  void sum_leaf(const Node& node, Vec<u64>& sum, const u64* digits, double& turns) const {
    const size_t limbs = node.product.length(), first = node.begin / 2, end = node.end / 2;
    const u64* cofactor = node.cofactors.data();
    double own = 0;
    for (size_t i = first; i < end; ++i) own += double(i64(digits[i])) * owner_.reciprocals_[i];
    turns += own;
    if (limbs <= inlined_limbs)
      return add_products(sum.data(), limbs, digits + first, cofactor, end - first);
    for (size_t i = first; i < end; ++i, cofactor += limbs)
      sum[limbs] += gmp_.mpn_addmul_1(sum.data(), cofactor, long(limbs), digits[i]);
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
  Vec<Vec<u64>> sums_;  // by node
  Vec<u64> scratch_;
};

Reconstructor::Reconstructor(const Gmp& gmp, const Vec<std::unique_ptr<Residues>>& batches,
                             size_t count)
    : gmp_(gmp), batches_(batches) {
  for (const auto& batch : std::span(batches).first(count))
    primes_.insert(primes_.end(), batch->modulus().primes.begin(), batch->modulus().primes.end());
  for (size_t i = 0; i < primes_.size(); i += 2)
    reciprocals_.push_back(1 / double(primes_[i] * primes_[i + 1]));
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
      to.factors.push_back(i32(value > p / 2 ? value - p : value));
    }
  }
}

bool Reconstructor::multiply(Multiplier& denominator, std::optional<Integer> factor) const {
  if (!factor || factor->is_one()) return factor.has_value();
  gmp_.mul(&*factor, &*factor, &denominator.number);
  Multiplier product = multiplier(*factor);
  // A fraction whose denominator one of the primes divides has no such residues.
  if (std::ranges::count(product.factors, 0)) return false;
  return denominator = product, true;
}

Integer Reconstructor::residue(const Multiplier& multiplier, const Images& images, size_t j) const {
  return {gmp_, Combiner(*this).combine(Digits(*this, images, j + 1, multiplier).of(j))};
}

bool Reconstructor::extend(Multiplier& denominator, const Images& images, size_t j) const {
  const Integer value = residue(denominator, images, j);
  return multiply(denominator, small_denominator(gmp_, value, nodes_[0].product, margin));
}

Images Reconstructor::random_sum(const Images& images, size_t n, std::minstd_rand& random) const {
  Vec<i32> weights(n * width);
  for (size_t j = 0; j < n; ++j)
    std::fill_n(&weights[j * width], width, n == 1 ? 1 : i32(random() % 255) - 127);
  Images sums;
  for (size_t b = 0; b < images.size(); ++b)
    batches_[b]->field().dot(sums.emplace_back(width * sizeof(i32)).data(), images[b].data(),
                             reinterpret_cast<const u8*>(weights.data()), n);
  return sums;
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
  for (size_t count = 1, whole = 0; whole < 3; whole += count == n, count = std::min(n, 8 * count))
    if (!extend(denominator, random_sum(images, count, random), 0)) return false;
  return true;
}

bool Reconstructor::by_lattice(Multiplier& denominator, const Images& images, size_t n) const {
  std::minstd_rand random(2);
  std::vector<Integer> sums;
  while (sums.size() < lattice_residues)
    sums.push_back(residue(denominator, random_sum(images, n, random), 0));
  return multiply(denominator, common_denominator(gmp_, sums, nodes_[0].product)) &&
         probe(denominator, images, n);
}

bool Reconstructor::find_denominator(Multiplier& denominator, const Images& images, size_t n,
                                     bool with_lattice) const {
  const bool has_hint = denominator.number.length() > 1;
  if (has_hint && probe(denominator, images, n)) return true;
  Multiplier fresh = multiplier(Integer(gmp_, 1));
  if (probe(fresh, images, n)) return denominator = fresh, true;
  if (!with_lattice || n < 2 * lattice_residues) return false;
  if (has_hint && by_lattice(denominator, images, n)) return true;
  return by_lattice(denominator = fresh, images, n);
}

std::pair<std::optional<Fractions>, size_t> Reconstructor::numerators(
    const Images& images, size_t n, const Multiplier& denominator) const {
  const Mpz& modulus = nodes_[0].product;
  const size_t limbs = modulus.length();
  Fractions fractions;
  fractions.set_denominator(denominator.number);
  fractions.numerators.reserve(n, n * std::min(limbs, denominator.number.length() + 1));
  Digits digits(*this, images, n, denominator);
  Combiner combiner(*this);
  Poller poller;
  for (size_t j = 0; j < n; ++j, poller.step(limbs * 64)) {
    const Mpz numerator = combiner.combine(digits.of(j));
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
  Vec<u64> reciprocals(pairs * limbs + 1), sum(limbs + 1), one(limbs + 1);
  one[limbs] = 1;
  for (size_t i = 0; i < pairs; ++i)
    gmp_.mpn_divrem_1(&reciprocals[i * limbs], 0, one.data(), long(limbs + 1),
                      primes_[2 * i] * primes_[2 * i + 1]);
  Digits digits(*this, images, n, denominator);
  Poller poller;
  for (size_t j = 0; j < n; ++j, poller.step(pairs * limbs)) {
    const u64* const own = digits.of(j);
    if (!own) continue;
    add_products(sum.data(), limbs, own, reciprocals.data(), pairs);
    const u64 sign = u64(i64(sum[limbs - 1]) >> 63);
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
