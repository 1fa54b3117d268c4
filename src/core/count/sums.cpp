#include "core/count/sums.h"

#include "core/base/lanes.h"
#include "core/count/moments.h"
#include "core/count/sorted_sums.h"

namespace correspond {
namespace {

struct ColumnSums {
  const double *x, *weights;
  Index size;
  MomentSums& sums;

  template <typename Lanes>
  CORRESPOND_INLINE void run() const {
    Lanes total{}, first{}, second{}, value, weight;
    const double origin = sums.origin;
    Index i = 0;
    for (; i + lane_count<Lanes> <= size; i += lane_count<Lanes>) {
      load(value, x + i);
      weight = Lanes{} + 1;
      if (weights != nullptr) load(weight, weights + i);
      const auto present = value == value;  // NOLINT(misc-redundant-expression): NaN
      weight = present ? weight : Lanes{};
      value = present ? value - origin : Lanes{};
      total += weight;
      first += weight * value;
      second += weight * value * value;
    }
    sums = {origin, 0, lane_sum(total), lane_sum(first), lane_sum(second)};
    for (; i < size; ++i) {
      if (!std::isnan(x[i])) sums.add(x[i], weights != nullptr ? weights[i] : 1.0);
    }
  }
};

}  // namespace

Vector root_weights(const Rows& rows, double factor) {
  Vector roots(rows.size);
  for (Index i = 0; i < rows.size; ++i) roots[i] = std::sqrt(rows.weight(i) * factor);
  return roots;
}

Matrix category_sums(const Rows& rows, const VectorView& number_centres, const Runtime& runtime) {
  if (rows.number_count() >= 32 && rows.categories() > 0) {
    return sorted_sums(rows, number_centres, runtime);
  }
  // Numbers go `width` at a time, so that an answer costs one fixed-size addition.
  constexpr Index width = 6, block = 4096;
  using Pack = Eigen::Matrix<double, width, 1>;
  const std::vector<Index> offsets = rows.offsets();
  Matrix result(offsets.back(), rows.number_count());
  const auto add_pack = [&](Index first, const Runtime& within) {
    const Index count = std::min(width, rows.number_count() - first);
    const auto add_block = [&](Index begin, Index end, Matrix& sum) {
      Matrix values = Matrix::Zero(width, end - begin);
      for (Index p = 0; p < count; ++p) {
        const double* x = rows.numbers[first + p];
        for (Index i = begin; i < end; ++i) {
          values(p, i - begin) = rows.weight(i) * deviation(x[i], number_centres[first + p]);
        }
      }
      for (Index j = 0; j < rows.factor_count(); ++j) {
        const Factor factor = rows.factors[j];
        double* const sums = sum.data() + offsets[j] * width;
        const double* value = values.data();
        for (Index i = begin; i < end; ++i, value += width) {
          const Index slot = factor.slot(i);
          if (slot > 0) Pack::Map(sums + (slot - 1) * width) += Pack::Map(value);
        }
      }
    };
    result.middleCols(first, count) =
        sum_blocks(within, rows.size, block, width, offsets.back(), add_block)
            .topRows(count)
            .transpose();
  };
  const Index packs = result.rows() > 0 ? block_count(rows.number_count(), width) : 0;
  for (Index pack = 0; pack < packs; ++pack) add_pack(pack * width, runtime.step(pack, packs));
  return result;
}

Matrix centred_sums(const Rows& rows, const VectorView& centre, const MatrixView& values,
                    const Runtime& runtime) {
  const std::vector<Index> offsets = rows.offsets();
  Rows valued = rows;
  valued.numbers.clear();
  for (Index s = 0; s < values.cols(); ++s) valued.numbers.push_back(values.col(s).data());

  Matrix result(rows.columns(), values.cols());
  result.topRows(offsets.back()) = category_sums(valued, Vector::Zero(values.cols()), runtime);
  for (Index j = 0; j < rows.factor_count(); ++j) {
    for (Index s = 0; s < values.cols(); ++s) {
      auto sums = result.col(s).segment(offsets[j], rows.factors[j].levels);
      sums -= sums.sum() * centre.segment(offsets[j], sums.size());
    }
  }
  DenseColumns numbers = number_columns(rows, centre.data() + offsets.back());
  numbers.row_scale = rows.weights;
  result.bottomRows(numbers.count).setZero();
  add_product({numbers, true}, as_columns(values), 1, result.data() + offsets.back(), result.rows(),
              runtime);
  return result;
}

Matrix square_sums(const Rows& given_rows, const Rows& given_targets, const Runtime& runtime) {
  const CentredRows centred(given_rows, number_moments(given_rows, runtime).mean);
  const CentredRows centred_targets(given_targets, number_moments(given_targets, runtime).mean);
  const Rows &rows = centred.rows(), &targets = centred_targets.rows();
  const Vector &centres = centred.means(), &target_centres = centred_targets.means();
  const std::vector<Index> offsets = rows.offsets();
  const Index count = targets.number_count(), width = 2 * count, lines = rows.columns() + 1;
  const auto add_block = [&](Index begin, Index end, Matrix& sum) {
    std::vector<double> values(width);
    const auto add = [&](Index line, double factor) {
      double* const to = sum.data() + line * width;
      for (Index s = 0; s < width; ++s) to[s] += factor * values[s];
    };
    for (Index i = begin; i < end; ++i) {
      for (Index s = 0; s < count; ++s) {
        const double b = deviation(targets.numbers[s][i], target_centres[s]);
        values[s] = rows.weight(i) * b * b;
        values[count + s] = rows.weight(i) * values[s];
      }
      for (Index j = 0; j < rows.factor_count(); ++j) {
        if (const int slot = rows.factors[j].slot(i); slot > 0) add(offsets[j] + slot - 1, 1);
      }
      for (Index p = 0; p < rows.number_count(); ++p) {
        const double a = deviation(rows.numbers[p][i], centres[p]);
        add(offsets.back() + p, a * a);
      }
      add(lines - 1, 1);
    }
  };
  return sum_blocks(runtime, rows.size, 8192, width, lines, add_block).transpose();
}

Moments number_moments(const Rows& rows, const Runtime& runtime) {
  const Index count = rows.number_count();
  Moments result{Vector::Zero(count), Vector::Zero(count), Vector::Zero(count)};
  const auto measure = [&](Index p) {
    const double* x = rows.numbers[p];
    const double* present = std::find_if(x, x + rows.size, [](double v) { return !std::isnan(v); });
    const auto sums_about = [&](double origin) {
      MomentSums sums{origin};
      run_kernel(runtime.kernel, ColumnSums{x, rows.weights, rows.size, sums});
      return sums;
    };
    MomentSums sums = sums_about(present == x + rows.size ? 0.0 : *present);
    if (sums.needs_second_pass()) sums = sums_about(sums.mean());
    if (sums.weight == 0) return;
    result.weight[p] = sums.weight;
    result.mean[p] = sums.mean();
    result.variance[p] = sums.variance();
  };
  parallel_blocks(runtime.sized_for(rows.size * count / 16), count, 1 + 32768 / (rows.size + 1),
                  [&](Index begin, Index end, int) {
                    for (Index p = begin; p < end; ++p) measure(p);
                  });
  return result;
}

CentredRows::CentredRows(Rows rows, const VectorView& means)
    : rows_(std::move(rows)), means_(means) {
  for (Index p = 0; p < rows_.number_count(); ++p) {
    const double* const x = rows_.numbers[p];
    double& mean = means_[means_.size() - rows_.number_count() + p];
    // An ordinary column ends this search at its first rows.
    bool remote = true, varies = false;
    for (Index i = 0; i < rows_.size && remote; ++i) {
      const double distance = rows_.weight(i) > 0 ? std::abs(deviation(x[i], mean)) : 0.0;
      remote = distance <= 1e-5 * std::abs(mean);
      varies = varies || distance > 0;
    }
    if (!remote || !varies) continue;
    const Vector& moved = moved_.emplace_back(Vector::Map(x, rows_.size).array() - mean);
    rows_.numbers[p] = moved.data();
    mean = number_moments({rows_.size, {}, {moved.data()}, rows_.weights}, {}).mean[0];
  }
}

}  // namespace correspond
