#include "core/scoring/folds.h"

#include <numeric>
#include <random>
#include <utility>

#include "core/axes/project.h"
#include "core/count/burt.h"

namespace correspond {
namespace {

// More copies than this are not dealt one by one.
constexpr double most_cards = 3e7;

// From the generator's own bits, which unlike std's distributions are the same on every platform.
double uniform(std::mt19937_64& generator) {
  return std::ldexp(static_cast<double>(generator() >> 11) + 0.5, -53);
}

// For each group, its `sizes` cards in a random order, with every fold equally often.
std::vector<std::vector<int>> shuffled_decks(const std::vector<double>& sizes, int folds,
                                             std::mt19937_64& generator) {
  std::vector<std::vector<int>> decks;
  int fold = 0;
  for (const double size : sizes) {
    std::vector<int>& deck = decks.emplace_back(static_cast<std::size_t>(size));
    for (std::size_t i = 0; i < deck.size(); ++i, fold = fold + 1 == folds ? 0 : fold + 1) {
      const auto place = static_cast<std::size_t>(uniform(generator) * static_cast<double>(i + 1));
      deck[i] = deck[place];
      deck[place] = fold;
    }
  }
  return decks;
}

// Each copy goes to any fold. Many are shared out by the normal approximation.
void draw_shares(double copies, std::vector<double>& shares, std::mt19937_64& generator) {
  const auto folds = static_cast<double>(shares.size());
  if (copies < 20 * folds) {
    for (auto left = static_cast<Index>(copies); left > 0; --left) {
      ++shares[static_cast<std::size_t>(uniform(generator) * folds)];
    }
    return;
  }
  for (std::size_t fold = 0; fold < shares.size(); ++fold) {
    const double p = 1 / (folds - static_cast<double>(fold));
    const double radius = std::sqrt(-2 * std::log(uniform(generator)));
    const double normal = radius * std::cos(2 * EIGEN_PI * uniform(generator));
    const double share = std::round(copies * p + normal * std::sqrt(copies * p * (1 - p)));
    copies -= shares[fold] = std::clamp(share, 0.0, copies);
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
  std::vector<double> sizes(groups.levels + 1);
  for (Index i = 0; i < rows.size; ++i) sizes[groups.slot(i)] += as_copies ? rows.weight(i) : 1;
  const bool by_card = !as_copies || std::accumulate(sizes.begin(), sizes.end(), 0.0) <= most_cards;
  std::mt19937_64 generator;
  auto decks = shuffled_decks(by_card ? sizes : std::vector<double>(), folds, generator);
  const auto next_card = [&](Index row) {
    std::vector<int>& deck = decks[groups.slot(row)];
    const int card = deck.back();
    deck.pop_back();
    return card;
  };
  Deal deal;
  deal.folds.reserve(rows.size);
  std::vector<double> shares(folds);
  for (Index i = 0; i < rows.size; ++i) {
    if (!as_copies) {
      deal.folds.push_back(next_card(i) + 1);
      continue;
    }
    if (!by_card) draw_shares(rows.weight(i), shares, generator);
    for (auto left = static_cast<Index>(by_card ? rows.weight(i) : 0); left > 0; --left) {
      ++shares[next_card(i)];
    }
    for (int fold = 0; fold < folds; ++fold) {
      if (shares[fold] == 0) continue;
      deal.folds.push_back(fold + 1);
      deal.rows.push_back(static_cast<int>(i) + 1);
      deal.weights.push_back(std::exchange(shares[fold], 0));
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
