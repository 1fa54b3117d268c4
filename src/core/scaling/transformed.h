// Transformed variables, seen only through their covariances.
#ifndef CORRESPOND_CORE_SCALING_TRANSFORMED_H
#define CORRESPOND_CORE_SCALING_TRANSFORMED_H

#include <memory>

#include "core/base/matrix.h"
#include "core/count/rows.h"

namespace correspond {

// The columns that belong to one variable: the categories of a factor, or consecutive numbers.
struct Columns {
  Index first, size;
};

class Transformed {
 public:
  virtual ~Transformed() = default;

  // Makes variable j this combination of its centred columns.
  virtual void set(Index j, const Vector& coefficients) = 0;

  // The covariances of variable j's columns with a weighted sum of all the variables.
  virtual Vector covariances(Index j, const Vector& weights) const = 0;

  virtual Matrix covariance_matrix() const = 0;
};

// From the covariance matrix of the columns, at no cost per row. The table is borrowed.
std::unique_ptr<Transformed> transformed_table(const Eigen::Map<const Matrix>& covariance,
                                               std::vector<Columns> variables);

// From the rows, for variables with nearly as many scores as there are rows.
std::unique_ptr<Transformed> transformed_rows(const Rows& rows, const VectorView& centre,
                                              double total_weight, std::vector<Columns> variables,
                                              const Runtime& runtime);

// Fills column places[j] of `out` with the score of each answer to factor j, 0 if there is none,
// and the columns that follow in `places` with the numbers.
void write_scores(const Rows& rows, const VectorView& scores, const std::vector<int>& places,
                  MatrixSpan out, const Runtime& runtime);

}  // namespace correspond

#endif
