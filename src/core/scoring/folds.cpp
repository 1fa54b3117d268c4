#include "core/scoring/folds.h"

#include "core/axes/project.h"
#include "core/count/burt.h"

namespace correspond {
namespace {

// Each round of `folds` cards starts at its own fold, so that a period in the data cannot line up
// with the deal.
class Dealer {
 public:
  Dealer(int group, int folds) : group_(group), folds_(folds) { start_round(); }

  int next() {
    const int fold = (start_ + dealt_) % folds_;
    if (++dealt_ == folds_) skip_rounds(1);
    return fold;
  }
  bool between_rounds() const { return dealt_ == 0; }
  void skip_rounds(std::uint64_t count) {
    round_ += count;
    dealt_ = 0;
    start_round();
  }

 private:
  void start_round() {
    std::uint64_t bits = (round_ + 1) * 0x9e3779b97f4a7c15 + group_;
    bits = (bits ^ (bits >> 31)) * 0xd6e8feb86659fd93;
    start_ = static_cast<int>(((bits >> 32) * folds_) >> 32);
  }

  int group_, folds_, start_ = 0, dealt_ = 0;
  std::uint64_t round_ = 0;
};

void deal_copies(Dealer& dealer, Index row, double weight, std::vector<double>& shares,
                 Deal& deal) {
  const auto folds = static_cast<int>(shares.size());
  auto left = static_cast<std::uint64_t>(weight);
  std::fill(shares.begin(), shares.end(), 0.0);
  for (; left > 0 && !dealer.between_rounds(); --left) ++shares[dealer.next()];
  const std::uint64_t rounds = left / folds;
  if (rounds > 0) dealer.skip_rounds(rounds);
  for (left %= folds; left > 0; --left) ++shares[dealer.next()];
  for (int fold = 0; fold < folds; ++fold) {
    const double share = shares[fold] + static_cast<double>(rounds);
    if (share == 0) continue;
    deal.folds.push_back(fold + 1);
    deal.rows.push_back(static_cast<int>(row) + 1);
    deal.weights.push_back(share);
  }
}

// Calls task(fold, its rows, their numbers) on copies of at most `block` rows, in row order within
// a fold. All the folds take their next block together, while those rows are in the cache.
void for_fold_blocks(const Rows& rows, const Factor& folds, Index block, const Runtime& runtime,
                     const std::function<void(Index, const Rows&, const int*)>& task) {
  std::vector<std::vector<int>> members(folds.levels + 1);
  for (auto& fold : members) fold.reserve(rows.size / folds.levels + 64);
  for (Index i = 0; i < rows.size; ++i) members[folds.slot(i)].push_back(static_cast<int>(i));
  Index largest = 0;
  for (const auto& fold : members) largest = std::max(largest, static_cast<Index>(fold.size()));

  std::vector<std::vector<int>> codes(runtime.threads);
  std::vector<std::vector<double>> weights(runtime.threads);
  const Index rounds = block_count(largest, block);
  for (Index round = 0; round < rounds; ++round) {
    parallel_for(runtime.step(round, rounds), folds.levels, [&](Index fold, int worker) {
      const std::vector<int>& own = members[fold + 1];
      Rows part;
      part.size = std::min(block, static_cast<Index>(own.size()) - round * block);
      if (part.size <= 0) return;
      const int* at = own.data() + round * block;
      codes[worker].resize(part.size * rows.factor_count());
      int* copy = codes[worker].data();
      for (const Factor& factor : rows.factors) {
        part.factors.push_back({copy, factor.levels});
        for (Index i = 0; i < part.size; ++i) copy[i] = factor.codes[at[i]];
        copy += part.size;
      }
      if (rows.weights != nullptr) {
        weights[worker].resize(part.size);
        for (Index i = 0; i < part.size; ++i) weights[worker][i] = rows.weights[at[i]];
        part.weights = weights[worker].data();
      }
      task(fold, part, at);
    });
  }
}

}  // namespace

Deal deal_folds(const Rows& rows, int folds, bool as_copies) {
  const Factor& groups = rows.factors[0];
  std::vector<Dealer> dealers;
  dealers.reserve(groups.levels + 1);
  for (int group = 0; group <= groups.levels; ++group) dealers.emplace_back(group, folds);
  Deal deal;
  deal.folds.reserve(rows.size);
  std::vector<double> shares(folds);
  for (Index i = 0; i < rows.size; ++i) {
    Dealer& dealer = dealers[groups.slot(i)];
    if (as_copies) {
      deal_copies(dealer, i, rows.weight(i), shares, deal);
    } else {
      deal.folds.push_back(dealer.next() + 1);
    }
  }
  return deal;
}

void add_fold_tables(const Rows& rows, const Factor& folds, const std::vector<double*>& tables,
                     const Runtime& runtime) {
  // Every block costs a pass over the table, so a larger table takes larger blocks.
  const Index size = rows.categories();
  const Index block = 4096 * std::min<Index>(64, 2 + size * size / 16384);
  for_fold_blocks(rows, folds, block, runtime, [&](Index fold, const Rows& part, const int*) {
    add_burt(part, tables[fold], size, runtime.serial());
  });
}

void score_folds(const Rows& rows, const Factor& folds, const std::vector<Matrix>& points,
                 MatrixSpan scores, const Runtime& runtime) {
  const Vector centre = Vector::Zero(rows.categories()), scale = Vector::Ones(rows.categories());
  for_fold_blocks(rows, folds, 4096, runtime, [&](Index fold, const Rows& part, const int* at) {
    Matrix sums(part.size, scores.cols());
    project_rows(part, centre, scale, points[fold], {sums.data()}, runtime.serial());
    for (Index s = 0; s < scores.cols(); ++s) {
      for (Index i = 0; i < part.size; ++i) scores(at[i], s) = sums(i, s);
    }
  });
}

}  // namespace correspond
