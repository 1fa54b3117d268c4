#include "core/scoring/wilks.h"

#include <numeric>

#include "core/count/cross_products.h"

namespace correspond {
namespace {

// A column that keeps less than this share of its variance is a combination of the others.
constexpr double least_residual = 1e-9;

// A covariance matrix under the sweep operator: between columns that are not swept it holds what
// the regression on the swept ones leaves.
class Sweeper {
 public:
  explicit Sweeper(Matrix covariance)
      : table_(std::move(covariance)), variances_(table_.diagonal()), swept_(table_.rows()) {}

  Sweeper part(const std::vector<Index>& columns) const {
    const auto size = static_cast<Index>(columns.size());
    Sweeper result(Matrix::Zero(size, size));
    for (Index b = 0; b < size; ++b) {
      for (Index a = 0; a < size; ++a) result.table_(a, b) = table_(columns[a], columns[b]);
      result.variances_[b] = variances_[columns[b]];
      result.swept_[b] = swept_[columns[b]];
    }
    return result;
  }

  bool is_swept(Index k) const { return swept_[k]; }

  // Each gives the change of rank.
  int enter(Index k) {
    if (swept_[k] || !(variances_[k] > 1e-14 && table_(k, k) > least_residual * variances_[k])) {
      return 0;
    }
    pivot(k);
    return 1;
  }
  int remove(Index k) {
    if (!swept_[k]) return 0;
    pivot(k);
    return -1;
  }

  // The log determinant of what is left of the first `count` columns.
  double log_residual(Index count) const {
    std::vector<Index> first(count);
    std::iota(first.begin(), first.end(), 0);
    Sweeper left = part(first);
    double sum = 0;
    for (Index k = 0; k < count; ++k) {
      sum += std::log(std::max(left.table_(k, k) / variances_[k], least_residual));
      left.enter(k);
    }
    return sum;
  }

 private:
  void pivot(Index k) {
    const Vector column = table_.col(k);
    const double inverse = 1 / column[k];
    for (Index j = 0; j < table_.cols(); ++j) table_.col(j) -= column * (column[j] * inverse);
    table_.col(k) = column * (swept_[k] ? -inverse : inverse);
    table_.row(k) = table_.col(k).transpose().eval();
    table_(k, k) = -inverse;
    swept_[k] = !swept_[k];
  }

  Matrix table_;
  Vector variances_;
  std::vector<bool> swept_;
};

}  // namespace

PartialWilks partial_wilks(const MatrixView& burt, const std::vector<int>& levels,
                           const std::vector<bool>& included, const Runtime& runtime) {
  Sweeper all(covariance(burt, levels, burt.diagonal().head(levels[0]).sum()));
  // The last group that has members follows from the others.
  std::vector<Index> groups;
  for (Index g = 0; g < levels[0]; ++g) {
    if (burt(g, g) > 0) groups.push_back(g);
  }
  if (!groups.empty()) groups.pop_back();
  const auto responses = static_cast<Index>(groups.size());
  std::vector<Index> ends(levels.size());
  std::partial_sum(levels.begin(), levels.end(), ends.begin());

  PartialWilks result;
  std::vector<Index> aliased;
  for (std::size_t j = 0; j < included.size(); ++j) {
    for (Index k = ends[j]; included[j] && k < ends[j + 1]; ++k) {
      runtime.poll(0);
      result.rank += all.enter(k);
      if (!all.is_swept(k)) aliased.push_back(k);
    }
  }
  for (std::size_t j = 0; j < included.size(); ++j) {
    runtime.poll(0);
    std::vector<Index> columns = groups;
    for (Index k = ends[j]; k < ends[j + 1]; ++k) columns.push_back(k);
    const auto own_end = static_cast<Index>(columns.size());
    // Once a predictor has gone, columns that only repeated it can stand in for it.
    for (const Index k : aliased) {
      if (included[j] && (k < ends[j] || k >= ends[j + 1])) columns.push_back(k);
    }
    Sweeper part = all.part(columns);
    const double before = part.log_residual(responses);
    int change = 0;
    for (Index k = responses; k < static_cast<Index>(columns.size()); ++k) {
      change += included[j] && k < own_end ? part.remove(k) : part.enter(k);
    }
    result.logarithms.push_back(-std::abs(part.log_residual(responses) - before));
    result.degrees.push_back(std::abs(change));
  }
  return result;
}

}  // namespace correspond
