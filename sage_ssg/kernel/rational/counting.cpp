#include "rational/counting.hpp"

#include <map>
#include <numeric>

#include "monomials/hilbert.hpp"

namespace ssg {
namespace {

// The part of the highest dimension of a quotient.
struct Top {
  size_t codimension;
  Integer degree;
};

// Bigatti's recursion, as for Hilbert series. Groups of generators that share no variable are
// factors, and a group that recurs is counted once.
class Counter {
 public:
  Counter(const Gmp& gmp, const Monoid& monoid) : gmp_(gmp), monoid_(monoid) {}

  Top count(const WordList& generators) {
    checkpoint();
    Top product{0, Integer(gmp_, 1)};
    for (const auto& [root, group] : groups_of(generators)) {
      const Top factor = count_connected(group);
      product.codimension += factor.codimension;
      gmp_.mul(&product.degree, &product.degree, &factor.degree);
    }
    return product;
  }

 private:
  static constexpr size_t most_remembered = 1 << 24;  // words

  std::map<u32, WordList> groups_of(const WordList& generators) const {
    std::vector<u32> links(monoid_.variables()), firsts(generators.size(), none);
    std::iota(links.begin(), links.end(), 0);
    const auto root = [&](u32 v) {
      while (links[v] != v) v = links[v] = links[links[v]];
      return v;
    };
    for (size_t i = 0; i < generators.size(); ++i)
      monoid_.for_each_power(generators[i], [&](u32 v, u64) {
        if (firsts[i] == none) firsts[i] = v;
        links[root(v)] = root(firsts[i]);
      });
    std::map<u32, WordList> groups;
    for (size_t i = 0; i < generators.size(); ++i)
      groups.try_emplace(root(firsts[i]), monoid_.words()).first->second.push(generators[i]);
    return groups;
  }

  Top count_connected(const WordList& group) {
    if (group.size() == 1) {
      u64 degree = 0;
      monoid_.for_each_power(group[0], [&](u32, u64 e) { degree += e; });
      return {1, Integer(gmp_, degree)};
    }
    std::vector<Word> key(group[0], group[group.size()]);
    if (const auto found = known_.find(key); found != known_.end()) return found->second;
    const auto [sum, quotient, pivot] = split_at_a_pivot(monoid_, group);
    Top total = count(sum), more = count(quotient);
    const Integer one(gmp_, 1);
    if (more.codimension == total.codimension) gmp_.addmul(&total.degree, &more.degree, &one);
    if (more.codimension < total.codimension) total = std::move(more);
    if ((remembered_ += key.size()) < most_remembered) known_.emplace(std::move(key), total);
    return total;
  }

  const Gmp& gmp_;
  const Monoid& monoid_;
  std::map<std::vector<Word>, Top> known_;
  size_t remembered_ = 0;
};

}  // namespace

Integer multiplicity(const Gmp& gmp, const Monoid& monoid, const WordList& generators) {
  return Counter(gmp, monoid).count(generators).degree;
}

}  // namespace ssg
