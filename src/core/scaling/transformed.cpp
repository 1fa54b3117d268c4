#include "core/scaling/transformed.h"

#include "core/count/cross_products.h"
#include "core/count/sums.h"

namespace correspond {
namespace {

class TransformedTable final : public Transformed {
 public:
  TransformedTable(const Eigen::Map<const Matrix>& covariance, std::vector<Columns> variables)
      : covariance_(covariance),
        variables_(std::move(variables)),
        coefficients_(Vector::Zero(covariance.rows())),
        cross_(Matrix::Zero(covariance.rows(), static_cast<Index>(variables_.size()))) {}

  void set(Index j, const Vector& coefficients) override {
    const auto [first, size] = variables_[j];
    coefficients_.segment(first, size) = coefficients;
    cross_.col(j).noalias() = covariance_.middleCols(first, size) * coefficients;
  }

  Vector covariances(Index j, const Vector& weights) const override {
    return cross_.middleRows(variables_[j].first, variables_[j].size) * weights;
  }

  Matrix covariance_matrix() const override {
    Matrix result(cross_.cols(), cross_.cols());
    for (Index l = 0; l < result.cols(); ++l) {
      for (Index j = l; j < result.rows(); ++j) {
        const auto [first, size] = variables_[j];
        result(j, l) = coefficients_.segment(first, size).dot(cross_.col(l).segment(first, size));
        result(l, j) = result(j, l);
      }
    }
    return result;
  }

 private:
  Eigen::Map<const Matrix> covariance_;
  std::vector<Columns> variables_;
  Vector coefficients_;
  Matrix cross_;  // Covariances of every column with every variable.
};

class TransformedRows final : public Transformed {
 public:
  TransformedRows(const Rows& rows, const VectorView& centre, double total_weight,
                  std::vector<Columns> variables, const Runtime& runtime)
      : rows_(rows),
        offsets_(rows.offsets()),
        centre_(centre),
        total_weight_(total_weight),
        variables_(std::move(variables)),
        values_(Matrix::Zero(rows.size, static_cast<Index>(variables_.size()))),
        runtime_(runtime) {}

  void set(Index j, const Vector& coefficients) override {
    const Rows own = rows_of(j);
    const double* centre = centre_.data() + variables_[j].first;
    double* value = values_.col(j).data();
    if (own.numbers.empty()) {
      Vector scores = Vector::Zero(coefficients.size() + 1);
      scores.tail(coefficients.size()) =
          coefficients.array() - coefficients.dot(Vector::Map(centre, coefficients.size()));
      for (Index i = 0; i < own.size; ++i) value[i] = scores[own.factors[0].slot(i)];
      return;
    }
    values_.col(j).setZero();
    for (Index p = 0; p < own.number_count(); ++p) {
      for (Index i = 0; i < own.size; ++i) {
        value[i] += coefficients[p] * deviation(own.numbers[p][i], centre[p]);
      }
    }
  }

  Vector covariances(Index j, const Vector& weights) const override {
    const auto [first, size] = variables_[j];
    const Rows own = rows_of(j);
    const Vector target = values_ * weights;
    if (own.factors.empty()) {
      return centred_sums(own, centre_.segment(first, size), target, runtime_) / total_weight_;
    }
    // centred_sums() keeps a copy of its result per stripe, which so many categories cannot afford.
    Vector slots = Vector::Zero(size + 1);
    for (Index i = 0; i < own.size; ++i) slots[own.factors[0].slot(i)] += own.weight(i) * target[i];
    const double answered = slots.tail(size).sum();
    return (slots.tail(size) - answered * centre_.segment(first, size)) / total_weight_;
  }

  Matrix covariance_matrix() const override {
    Rows numbers{rows_.size, {}, {}, rows_.weights};
    for (Index j = 0; j < values_.cols(); ++j) numbers.numbers.push_back(values_.col(j).data());
    return cross_products(numbers, Vector::Zero(values_.cols()), runtime_) / total_weight_;
  }

 private:
  Rows rows_of(Index j) const {
    const auto [first, size] = variables_[j];
    Rows own{rows_.size, {}, {}, rows_.weights};
    if (first < offsets_.back()) {
      const auto factor = std::lower_bound(offsets_.begin(), offsets_.end(), first);
      own.factors = {rows_.factors[factor - offsets_.begin()]};
    } else {
      const auto number = rows_.numbers.begin() + (first - offsets_.back());
      own.numbers.assign(number, number + size);
    }
    return own;
  }

  Rows rows_;
  std::vector<Index> offsets_;
  Vector centre_;
  double total_weight_;
  std::vector<Columns> variables_;
  Matrix values_;
  Runtime runtime_;
};

}  // namespace

std::unique_ptr<Transformed> transformed_table(const Eigen::Map<const Matrix>& covariance,
                                               std::vector<Columns> variables) {
  return std::make_unique<TransformedTable>(covariance, std::move(variables));
}

std::unique_ptr<Transformed> transformed_rows(const Rows& rows, const VectorView& centre,
                                              double total_weight, std::vector<Columns> variables,
                                              const Runtime& runtime) {
  return std::make_unique<TransformedRows>(rows, centre, total_weight, std::move(variables),
                                           runtime);
}

void write_scores(const Rows& rows, const VectorView& scores, const std::vector<int>& places,
                  MatrixSpan out, const Runtime& runtime) {
  const std::vector<Index> offsets = rows.offsets();
  parallel_for(runtime.sized_for(rows.size), out.cols(), [&](Index j, int) {
    double* column = out.col(places[j]).data();
    if (j >= rows.factor_count()) {
      std::copy_n(rows.numbers[j - rows.factor_count()], rows.size, column);
      return;
    }
    const Factor factor = rows.factors[j];
    Vector table = Vector::Zero(Index{factor.levels} + 1);
    table.tail(factor.levels) = scores.segment(offsets[j], factor.levels);
    for (Index i = 0; i < rows.size; ++i) column[i] = table[factor.slot(i)];
  });
}

}  // namespace correspond
