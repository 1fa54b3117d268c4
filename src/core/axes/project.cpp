#include "core/axes/project.h"

#include "core/count/sums.h"

namespace correspond {
namespace {

// Axes go five at a time beside the squared distance, so that an answer costs one fixed-size
// addition from a look-up table.
constexpr Index project_width = 6;
constexpr Index axes_per_pack = project_width - 1;
constexpr Index project_block = 512;
using Pack = Eigen::Matrix<double, project_width, 1>;
using Packs = Eigen::Matrix<double, project_width, Eigen::Dynamic>;

// One column per slot of each factor, and then one per number.
Packs look_up_table(const Rows& rows, const VectorView& centre, const VectorView& scale,
                    const MatrixView& vectors) {
  Packs table = Packs::Zero(project_width, rows.columns() + rows.factor_count());
  Index k = 0, column = 0;
  const auto add_loadings = [&] {
    table.col(column).head(vectors.cols()) = scale[k] * vectors.row(k).transpose();
    table(axes_per_pack, column) = scale[k] * scale[k];
  };
  for (const Factor& factor : rows.factors) {
    ++column;  // The slot of missing answers stays 0.
    Pack common = Pack::Zero();
    for (int level = 0; level < factor.levels; ++level, ++k, ++column) {
      add_loadings();
      common.head<axes_per_pack>() -= centre[k] * table.col(column).head<axes_per_pack>();
      common[axes_per_pack] += centre[k] * centre[k] * table(axes_per_pack, column);
      table(axes_per_pack, column) *= 1 - 2 * centre[k];
    }
    table.middleCols(column - factor.levels, factor.levels).colwise() += common;
  }
  for (; k < scale.size(); ++k, ++column) add_loadings();
  return table;
}

template <int Count>
void add_factors(const Factor* first, const double*& table, Index begin, Index size, double* sums) {
  Factor factors[Count];
  const double* tables[Count];
  for (int j = 0; j < Count; ++j) {
    factors[j] = first[j];
    tables[j] = table;
    table += project_width * (Index{first[j].levels} + 1);
  }
  for (Index i = 0; i < size; ++i) {
    Pack sum = Pack::Map(sums + i * project_width);
#pragma GCC unroll 4
    for (int j = 0; j < Count; ++j)
      sum += Pack::Map(tables[j] + project_width * factors[j].slot(begin + i));
    Pack::Map(sums + i * project_width) = sum;
  }
}

void sum_rows(const Rows& rows, const double* number_centres, const double* table, Index begin,
              Index size, Packs& sums) {
  sums.setZero();
  Index j = 0;
  for (; j + 4 <= rows.factor_count(); j += 4) {
    add_factors<4>(&rows.factors[j], table, begin, size, sums.data());
  }
  for (; j < rows.factor_count(); ++j) {
    add_factors<1>(&rows.factors[j], table, begin, size, sums.data());
  }
  for (Index p = 0; p < rows.number_count(); ++p, table += project_width) {
    const Pack loadings = Pack::Map(table);
    const double* x = rows.numbers[p] + begin;
    const double centre = number_centres[p];
    double* sum = sums.data();
    for (Index i = 0; i < size; ++i, sum += project_width) {
      const double d = deviation(x[i], centre);
      for (Index s = 0; s < axes_per_pack; ++s) sum[s] += d * loadings[s];
      sum[axes_per_pack] += d * d * loadings[axes_per_pack];
    }
  }
}

// For `size` points from `begin`, whose coordinates are column-major with this `stride`.
void write_measures(const double* coord, Index stride, Index begin, Index size, Index first_axis,
                    Index axes, const double* weights, const double* squared_distances,
                    const Projection& out) {
  using Column = Eigen::Map<Eigen::ArrayXd>;
  double buffer[2 * project_block];
  Column inverse_distance2(buffer, size), percent(buffer + project_block, size);
  for (Index i = 0; i < size; ++i) {
    const double distance2 = squared_distances[i];
    inverse_distance2[i] = distance2 > 0 ? 1 / distance2 : 0;
    if (out.distance != nullptr) out.distance[begin + i] = std::sqrt(std::max(distance2, 0.0));
    percent[i] = (weights != nullptr ? weights[begin + i] : 1.0) / out.total_weight * 100;
  }
  for (Index s = first_axis; s < first_axis + axes; ++s) {
    const Index at = s * stride + begin;
    const auto x = Eigen::ArrayXd::Map(coord + at, size);
    if (out.cos2 != nullptr) Column(out.cos2 + at, size) = x.square() * inverse_distance2;
    if (out.contrib == nullptr) continue;
    const double value = out.eigenvalues[s];
    Column standard(out.standard + at, size);
    standard = x * (value > 0 ? 1 / std::sqrt(value) : 0);
    Column(out.contrib + at, size) = standard.square() * percent;
  }
}

void write_axes(const Rows& rows, const Packs& sums, Index begin, Index size, Index first_axis,
                Index axes, const Projection& out) {
  for (Index s = 0; s < axes; ++s) {
    double* const coord = out.coord + (first_axis + s) * rows.size + begin;
    for (Index i = 0; i < size; ++i) coord[i] = sums(s, i);
  }
  if (out.cos2 == nullptr && out.contrib == nullptr) return;
  double distances[project_block];
  for (Index i = 0; i < size; ++i) distances[i] = sums(axes_per_pack, i);
  write_measures(out.coord, rows.size, begin, size, first_axis, axes, rows.weights, distances, out);
}

// Beyond this many, numbers are projected by a matrix product.
constexpr Index most_looked_up = 24;

// Writes the numbers' coordinates, and gives their squared distances if these are needed.
Vector project_numbers(const Rows& rows, const VectorView& centre, const VectorView& scale,
                       const MatrixView& vectors, const Projection& out, const Runtime& runtime) {
  const Index first = rows.categories();
  DenseColumns numbers = number_columns(rows, centre.data() + first);
  numbers.scale = scale.data() + first;
  std::fill_n(out.coord, rows.size * vectors.cols(), 0.0);
  add_product(numbers, as_columns(vectors.bottomRows(numbers.count)), 1, out.coord, rows.size,
              runtime);
  return out.cos2 != nullptr ? squared_lengths(numbers, runtime) : Vector();
}

}  // namespace

void project_rows(const Rows& rows, const VectorView& centre, const VectorView& scale,
                  const MatrixView& vectors, const Projection& out, const Runtime& runtime) {
  const Index categories = rows.categories();
  const bool by_product = rows.number_count() > most_looked_up;
  const Vector distances =
      by_product ? project_numbers(rows, centre, scale, vectors, out, runtime) : Vector();
  const Rows rest{rows.size, rows.factors,
                  by_product ? std::vector<const double*>() : rows.numbers};
  const Index columns = rest.columns(), packs = block_count(vectors.cols(), axes_per_pack);
  // Threads get tasks of like cost, and at least one each.
  const Index block = std::clamp<Index>(rows.size / 2, 64, project_block);
  const Index task = block * std::clamp<Index>(512 / (rest.factor_count() + 10), 1, 16);
  for (Index pack = 0; pack < packs; ++pack) {
    const Index first = pack * axes_per_pack;
    const Index axes = std::min(axes_per_pack, vectors.cols() - first);
    const Packs table = look_up_table(rest, centre.head(columns), scale.head(columns),
                                      vectors.block(0, first, columns, axes));
    parallel_blocks(runtime.step(pack, packs), rows.size, task, [&](Index begin, Index end, int) {
      Packs sums(project_width, block);
      for (; begin < end; begin += block) {
        const Index size = std::min(block, end - begin);
        sum_rows(rest, centre.data() + categories, table.data(), begin, size, sums);
        for (Index i = 0; i < size && by_product; ++i) {
          for (Index s = 0; s < axes; ++s)
            sums(s, i) += out.coord[(first + s) * rows.size + begin + i];
          if (distances.size() > 0) sums(axes_per_pack, i) += distances[begin + i];
        }
        write_axes(rows, sums, begin, size, first, axes, out);
      }
    });
  }
}

void measure_points(const MatrixView& coord, const double* masses, const double* distances,
                    const Projection& out, const Runtime& runtime) {
  parallel_blocks(runtime, coord.rows(), 16 * project_block, [&](Index begin, Index end, int) {
    for (; begin < end; begin += project_block) {
      write_measures(coord.data(), coord.rows(), begin, std::min(project_block, end - begin), 0,
                     coord.cols(), masses, distances + begin, out);
    }
  });
}

std::vector<int> greatest_positions(const VectorView& values, Index count) {
  std::vector<int> best;
  double least = -infinity;
  for (Index i = 0; i < values.size(); ++i) {
    if (!(values[i] > least)) continue;
    const auto smaller = [&](int position) { return values[position - 1] < values[i]; };
    best.insert(std::find_if(best.begin(), best.end(), smaller), static_cast<int>(i) + 1);
    if (static_cast<Index>(best.size()) > count) best.pop_back();
    if (static_cast<Index>(best.size()) == count) least = values[best.back() - 1];
  }
  return best;
}

}  // namespace correspond
