#include "core/resample/gaps.h"

#include "core/count/sums.h"

namespace correspond {
namespace {

// Memberships go `gap_width` at a time, so that a product costs one fixed-size addition.
constexpr Index gap_width = 6;
using Pack = Eigen::Matrix<double, gap_width, 1>;

struct Gap {
  Index first_category, levels, place;
};

// The categories that one row chose, and its missing answers.
struct Row {
  std::vector<Index> answers;
  std::vector<Gap> gaps;

  void read(const Rows& rows, Index row, Index place) {
    answers.clear();
    gaps.clear();
    Index first = 0;
    for (const Factor& factor : rows.factors) {
      if (const int slot = factor.slot(row); slot > 0) {
        answers.push_back(first + slot - 1);
      } else {
        gaps.push_back({first, factor.levels, place});
        place += factor.levels;
      }
      first += factor.levels;
    }
  }
};

double score(const Row& row, const double* memberships, const MatrixView& scoring, Index axis) {
  double sum = 0;
  for (const Index category : row.answers) sum += scoring(axis, category);
  for (const Gap& gap : row.gaps) {
    for (Index k = 0; k < gap.levels; ++k) {
      sum += memberships[gap.place + k] * scoring(axis, gap.first_category + k);
    }
  }
  return sum;
}

void rebuild(const Gap& gap, const Vector& scores, const Reconstruction& model, double* values) {
  double positive = 0;
  for (Index k = 0; k < gap.levels; ++k) {
    const Index category = gap.first_category + k;
    double value = model.centre[category];
    for (Index s = 0; s < scores.size(); ++s) value += scores[s] * model.loadings(s, category);
    values[k] = value;
    positive += std::max(value, 0.0);
  }
  if (!model.bounded) return;
  for (Index k = 0; k < gap.levels; ++k) values[k] = std::max(values[k], 0.0) / positive;
}

// Adds H, where H + H' is the row's products that involve a membership.
void add_half_products(const Row& row, const double* memberships, double weight, Matrix& half) {
  const Index stride = half.rows();
  for (const Gap& gap : row.gaps) {
    for (Index from = 0; from < gap.levels; from += gap_width) {
      Pack pack;
      for (Index k = 0; k < gap_width; ++k) {
        pack[k] = from + k < gap.levels ? weight * memberships[gap.place + from + k] : 0.0;
      }
      double* const cells = half.data() + gap.first_category + from;
      for (const Index category : row.answers) Eigen::Map<Pack>(cells + category * stride) += pack;
      for (const Gap* other = row.gaps.data(); other <= &gap; ++other) {
        if (other == &gap) pack *= 0.5;
        for (Index k = 0; k < other->levels; ++k) {
          Eigen::Map<Pack>(cells + (other->first_category + k) * stride) +=
              memberships[other->place + k] * pack;
        }
      }
    }
  }
}

}  // namespace

Matrix fill_gaps(const Rows& rows, const Memberships& memberships, const Reconstruction& model,
                 const Runtime& runtime) {
  const Index size = rows.categories(), axes = model.scoring.rows();
  Vector origin(axes);
  for (Index s = 0; s < axes; ++s) origin[s] = model.scoring.row(s).dot(model.centre);
  const auto fill_block = [&](Index begin, Index end, Matrix& half) {
    Row row;
    Vector scores(axes);
    for (Index i = begin; i < end; ++i) {
      row.read(rows, i, static_cast<Index>(memberships.starts[i]));
      for (Index s = 0; s < axes; ++s) {
        scores[s] = score(row, memberships.before, model.scoring, s) - origin[s];
      }
      for (const Gap& gap : row.gaps) rebuild(gap, scores, model, memberships.after + gap.place);
      add_half_products(row, memberships.after, rows.weight(i), half);
    }
  };
  // Interrupts are polled between blocks, and a row can cost the square of the categories.
  const Index block = std::min(std::clamp<Index>(block_count(rows.size, 4), 1024, 8192),
                               1 + 1'000'000'000 / (1 + size * size));
  const Matrix half = sum_blocks(runtime, rows.size, block, size + gap_width, size, fill_block);
  return half.topRows(size) + half.topRows(size).transpose();
}

}  // namespace correspond
