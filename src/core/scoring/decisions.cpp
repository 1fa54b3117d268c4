#include "core/scoring/decisions.h"

#include <cmath>

namespace correspond {
namespace {

constexpr Index decision_block = 4096;

void read_odds(const MatrixView& evidence, Index row, std::vector<double>& odds) {
  odds[0] = 0;
  for (Index g = 0; g < evidence.cols(); ++g) odds[g + 1] = evidence(row, g);
}

Index first_largest(const std::vector<double>& x) {
  return std::max_element(x.begin(), x.end()) - x.begin();
}

void to_log_posteriors(std::vector<double>& odds) {
  const Index best = first_largest(odds);
  const double largest = odds[best];
  // Summing the others apart keeps a near-certain posterior distinct from 1.
  double others = 0;
  for (Index g = 0; g < static_cast<Index>(odds.size()); ++g) {
    odds[g] -= largest;
    if (g != best) others += std::exp(odds[g]);
  }
  const double excess = std::log1p(others);
  for (double& value : odds) value -= excess;
}

}  // namespace

void write_evidence(const MatrixView& scores, const MatrixView& slopes, const double* intercepts,
                    MatrixSpan evidence, const Runtime& runtime) {
  parallel_blocks(runtime, scores.rows(), decision_block, [&](Index begin, Index end, int) {
    for (Index g = 0; g < slopes.cols(); ++g) {
      for (Index i = begin; i < end; ++i) {
        double sum = 0;
        for (Index s = 0; s < scores.cols(); ++s) sum += scores(i, s) * slopes(s, g);
        evidence(i, g) = sum + intercepts[g];
      }
    }
  });
}

void write_posteriors(const MatrixView& evidence, bool logarithms, MatrixSpan posteriors,
                      const Runtime& runtime) {
  parallel_blocks(runtime, evidence.rows(), decision_block, [&](Index begin, Index end, int) {
    std::vector<double> odds(posteriors.cols());
    for (Index i = begin; i < end; ++i) {
      read_odds(evidence, i, odds);
      to_log_posteriors(odds);
      for (Index g = 0; g < posteriors.cols(); ++g) {
        posteriors(i, g) = logarithms ? odds[g] : std::exp(odds[g]);
      }
    }
  });
}

void cheapest_groups(const MatrixView& evidence, const MatrixView& regrets, int* groups,
                     const Runtime& runtime) {
  const Index count = regrets.rows();
  std::vector<double> log_stakes(count);
  for (Index g = 0; g < count; ++g) log_stakes[g] = std::log(regrets(g, 0));
  parallel_blocks(runtime, evidence.rows(), decision_block, [&](Index begin, Index end, int) {
    std::vector<double> odds(count), merits(count);
    for (Index i = begin; i < end; ++i) {
      read_odds(evidence, i, odds);
      if (regrets.cols() == 1) {
        for (Index g = 0; g < count; ++g) merits[g] = odds[g] + log_stakes[g];
      } else {
        to_log_posteriors(odds);
        std::fill(merits.begin(), merits.end(), 0.0);
        for (Index g = 0; g < count; ++g) {
          const double posterior = std::exp(odds[g]);
          for (Index h = 0; h < count; ++h) merits[h] -= posterior * regrets(g, h);
        }
      }
      groups[i] = static_cast<int>(first_largest(merits)) + 1;
    }
  });
}

void add_missing_points(const Rows& rows, const MatrixView& points, MatrixSpan totals,
                        const Runtime& runtime) {
  parallel_blocks(runtime, rows.size, decision_block, [&](Index begin, Index end, int) {
    for (Index j = 0; j < rows.factor_count(); ++j) {
      for (Index i = begin; i < end; ++i) {
        if (rows.factors[j].slot(i) > 0) continue;
        for (Index g = 0; g < totals.cols(); ++g) totals(i, g) += points(j, g);
      }
    }
  });
}

}  // namespace correspond
