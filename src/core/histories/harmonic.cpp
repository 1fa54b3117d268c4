#include "core/histories/harmonic.h"

#include <utility>

#include "core/count/sums.h"

namespace correspond {
namespace {

// Directions of a state's block of F this much weaker than its strongest are rounding noise.
constexpr double basis_tolerance = 1e-10;

// One individual's integrals, most of which are 0.
class Profile {
 public:
  struct Entry {
    int column, state;
    double value;
  };

  explicit Profile(Index columns) : place_(columns, -1), entries_(columns) {}

  void add(int state, Index column, double value) {
    if (place_[column] < 0) {
      place_[column] = size_;
      entries_[size_++] = {static_cast<int>(column), state, 0};
    }
    entries_[place_[column]].value += value;
  }

  // Hands the time in the state `unobserved` to the others, by their `shares` of each function.
  void share_out(int unobserved, Index functions, const VectorView& shares) {
    for (int at = 0, own = size_; at < own; ++at) {
      if (entries_[at].state != unobserved) continue;
      const double time = std::exchange(entries_[at].value, 0.0);
      int state = 0;
      for (Index k = entries_[at].column % functions; k < shares.size(); k += functions, ++state) {
        if (shares[k] > 0) add(state, k, shares[k] * time);
      }
    }
  }

  void clear() {
    for (const Entry& entry : *this) place_[entry.column] = -1;
    size_ = 0;
  }

  const Entry* begin() const { return entries_.data(); }
  const Entry* end() const { return entries_.data() + size_; }

 private:
  std::vector<int> place_;
  std::vector<Entry> entries_;
  int size_ = 0;
};

// Fills the profile of individual i over the first `states`. Unless `products` is null, it also
// gets the weighted integrals of products: order by order numbers a cell, lower triangle only.
template <int Order>
void integrate(const Histories& x, Index i, const TimeBasis& basis, Index states, Profile& profile,
               double* products) {
  const Timeline& timeline = basis.timeline;
  const double per_span = 1 / (timeline.last() - timeline.first()), weight = x.weight(i);
  profile.clear();
  for_each_piece(x, i, timeline, [&](int state, Index interval, double from, double to) {
    if (state >= states) return;
    const double left = timeline.breaks[interval], length = to - from;
    const double per_width = 1 / (timeline.breaks[interval + 1] - left);
    const double* polynomials = basis.polynomials + interval * Order * Order;
    using Nodes = Eigen::Array<double, Order, 1>;
    const Nodes position = (Nodes::Map(basis.nodes) * length + (from - left)) * per_width;
    const Nodes share = Nodes::Map(basis.node_weights) * (length * per_span);
    Nodes values[Order];
    for (int a = 0; a < Order; ++a) {
      const double* polynomial = polynomials + Index{a} * Order;
      values[a].setConstant(polynomial[Order - 1]);
      for (int power = Order - 2; power >= 0; --power) {
        values[a] = values[a] * position + polynomial[power];
      }
      const Nodes terms = values[a] * share;
      profile.add(state, state * basis.size() + basis.first_on(interval) + a, terms.sum());
      if (products == nullptr) continue;
      double* cell = products + (state * timeline.intervals + interval) * Order * Order;
      for (int b = 0; b <= a; ++b) cell[b * Order + a] += weight * (terms * values[b]).sum();
    }
  });
}

auto integrator(const TimeBasis& basis) {
  constexpr decltype(&integrate<1>) by_order[TimeBasis::highest_order] = {
      integrate<1>, integrate<2>, integrate<3>, integrate<4>, integrate<5>, integrate<6>};
  return by_order[basis.order - 1];
}

// Individuals per task, few enough for a long basis to stay interruptible.
Index block_size(const TimeBasis& basis) {
  return std::clamp<Index>(4000000 / (basis.size() * basis.size()), 8, 2048);
}

// The first of the coefficients that act on a cell.
Index first_column(const TimeBasis& basis, Index cell) {
  const Index intervals = basis.timeline.intervals;
  return cell / intervals * basis.size() + basis.first_on(cell % intervals);
}

// Means over the individuals.
struct ProfileMoments {
  Matrix covariance;
  Vector mean;
  std::vector<Matrix> cells;  // Each cell's part of F.
};

ProfileMoments profile_moments(const Histories& x, const TimeBasis& basis, const Runtime& runtime) {
  const Index states = x.state.levels, size = states * basis.size(), order = basis.order;
  const auto fill = integrator(basis);
  const auto add_block = [&](Index begin, Index end, Matrix& sum) {
    Profile profile(size);
    for (Index i = begin; i < end; ++i) {
      if (x.weight(i) == 0) continue;
      fill(x, i, basis, states, profile, &sum(0, size));
      // Each pair lands on one side of the diagonal or the other.
      for (const Profile::Entry* a = profile.begin(); a != profile.end(); ++a) {
        double* column = &sum(0, a->column);
        const double value = x.weight(i) * a->value;
        for (const Profile::Entry* b = a; b != profile.end(); ++b) {
          column[b->column] += value * b->value;
        }
      }
    }
  };
  Matrix sums =
      sum_blocks(runtime, x.size, block_size(basis), size, size + order * order, add_block);

  ProfileMoments result{Matrix(), Vector::Zero(size), {}};
  const Index intervals = basis.timeline.intervals;
  for (Index cell = 0; cell < states * intervals; ++cell) {
    const Eigen::Map<const Matrix> lower(&sums(0, size) + cell * order * order, order, order);
    result.cells.emplace_back(lower.selfadjointView<Eigen::Lower>());
    result.mean.segment(first_column(basis, cell), order) += result.cells.back().rowwise().sum();
  }
  const double total = result.mean.sum();
  result.mean /= total;
  for (Matrix& cell : result.cells) cell /= total;
  sums.conservativeResize(size, size);
  for (Index a = 0; a < size; ++a) {
    for (Index b = 0; b <= a; ++b) {
      const double product = a == b ? sums(a, a) : sums(a, b) + sums(b, a);
      sums(a, b) = sums(b, a) = product / total - result.mean[a] * result.mean[b];
    }
    runtime.poll(1);
  }
  result.covariance = std::move(sums);
  return result;
}

// Turns the moments into estimates of what they would be without unobserved time. Sharing that time
// out among the states leaves it at the centre, so that it adds nothing to a covariance, which is
// then divided by the share of the pairs of times that were both observed.
void ignore_unobserved(ProfileMoments& moments, const TimeBasis& basis, Index unobserved,
                       HarmonicAxes& result, const Runtime& runtime) {
  const Index functions = basis.size(), size = moments.mean.size(), gaps = unobserved * functions;
  Vector whole = Vector::Zero(functions);
  for (Index k = 0; k < size; ++k) whole[k % functions] += moments.mean[k];
  const Vector seen = whole - moments.mean.segment(gaps, functions);
  Matrix& covariance = moments.covariance;
  Matrix stretch = Matrix::Zero(functions, functions);
  for (Index b = 0; b < functions; ++b) {
    for (Index a = 0; a < functions; ++a) {
      const double both =
          (covariance(gaps + a, gaps + b) + seen[a] * seen[b]) / whole[a] / whole[b];
      if (both > 1e-11) {
        stretch(a, b) = 1 / both;
      } else if (result.unlinked.empty()) {
        result.unlinked = {static_cast<int>(b) + 1, static_cast<int>(a) + 1};
      }
    }
  }
  Vector& shares = result.observed_shares = Vector::Zero(size);
  for (Index k = 0; k < size; ++k) {
    const Index j = k % functions;
    if (k / functions != unobserved && stretch(j, j) > 0) shares[k] = moments.mean[k] / seen[j];
    moments.mean[k] = shares[k] * whole[j];
  }
  for (int side = 0; side < 2; ++side) {
    for (Index k = 0; k < size; ++k) {
      runtime.poll(1);
      if (shares[k] > 0) covariance.col(k) += shares[k] * covariance.col(gaps + k % functions);
    }
    covariance.middleCols(gaps, functions).setZero();
    covariance.transposeInPlace();
  }
  for (Index b = 0; b < size; ++b) {
    for (Index a = 0; a < size; ++a) covariance(a, b) *= stretch(a % functions, b % functions);
  }
  const Index intervals = basis.timeline.intervals, states = size / functions;
  for (Index l = 0; l < intervals; ++l) {
    Matrix& hidden = moments.cells[unobserved * intervals + l];
    const double lost = hidden.sum();
    hidden.setZero();
    double kept = 0;
    for (Index k = 0; k < states; ++k) kept += moments.cells[k * intervals + l].sum();
    for (Index k = 0; k < states && kept > 0; ++k) {
      moments.cells[k * intervals + l] *= 1 + lost / kept;
    }
  }
}

// The block-diagonal W with W'FW = I. A block covers a state, or for free steps a single cell.
class Whitener {
 public:
  Whitener(const std::vector<Matrix>& cells, const TimeBasis& basis, const Runtime& runtime)
      : height_(basis.block_height()), runtime_(runtime) {
    const Index order = basis.order, per_block = (height_ - order) / basis.stride + 1;
    for (Index first = 0; first < static_cast<Index>(cells.size()); first += per_block) {
      Matrix metric = Matrix::Zero(height_, height_);
      for (Index l = 0; l < per_block; ++l) {
        metric.block(basis.first_on(l), basis.first_on(l), order, order) += cells[first + l];
      }
      const Index width = basis.block_width > 0 ? basis.block_width : basis.combinations.cols();
      const Matrix allowed = basis.combinations.middleCols(count() * basis.block_width, width);
      blocks_.push_back(whiten(metric, allowed));
      offsets_.push_back(offsets_.back() + blocks_.back().cols());
    }
  }

  Index rank() const { return offsets_.back(); }

  // x W
  Matrix after(const Matrix& x) const {
    Matrix result = Matrix::Zero(x.rows(), rank());
    for (Index k = 0; k < count(); ++k) {
      runtime_.poll(1);
      add_product(as_columns(x.middleCols(k * height_, height_)), blocks_[k], 1,
                  result.data() + offsets_[k] * x.rows(), x.rows(), runtime_);
    }
    return result;
  }

  // W y
  Matrix times(const Matrix& y) const {
    Matrix result = Matrix::Zero(count() * height_, y.cols());
    for (Index k = 0; k < count(); ++k) {
      runtime_.poll(1);
      add_product(blocks_[k], as_columns(y.middleRows(offsets_[k], blocks_[k].cols())), 1,
                  result.data() + k * height_, result.rows(), runtime_);
    }
    return result;
  }

  // The blocks of WW', side by side.
  Matrix inverse() const {
    Matrix result(height_, count() * height_);
    for (Index k = 0; k < count(); ++k) {
      result.middleCols(k * height_, height_) = gram(blocks_[k], runtime_);
    }
    return result;
  }

 private:
  Index count() const { return static_cast<Index>(blocks_.size()); }

  Matrix whiten(const Matrix& metric, const Matrix& combinations) const {
    if (combinations.size() == 0) return whitening(metric, basis_tolerance, runtime_);
    const Matrix confined =
        product(Operand(combinations).t(), product(metric, combinations, runtime_), runtime_);
    return product(combinations, whitening(confined, basis_tolerance, runtime_), runtime_);
  }

  Index height_;
  const Runtime& runtime_;
  std::vector<Matrix> blocks_;
  std::vector<Index> offsets_{0};
};

// Dropping weak directions of F leaves a trace of the constant function in the axes.
// With `everywhere`, functions that no time was spent under are shifted too.
void centre_coefficients(Matrix& coefficients, const Vector& mass, bool everywhere) {
  for (Index s = 0; s < coefficients.cols(); ++s) {
    const double mean = coefficients.col(s).dot(mass);
    for (Index j = 0; j < mass.size(); ++j) {
      if (everywhere || mass[j] > 0) coefficients(j, s) -= mean;
    }
  }
}

// The sign rule of correspondence analysis, applied to the coefficients.
void orient_coefficients(Matrix& coefficients, const Vector& mass) {
  const Matrix scaled = mass.cwiseMax(0).cwiseSqrt().asDiagonal() * coefficients;
  Matrix oriented = scaled;
  orient(oriented);
  for (Index s = 0; s < scaled.cols(); ++s) {
    if (oriented.col(s).dot(scaled.col(s)) < 0) coefficients.col(s) *= -1;
  }
}

void describe_cells(const ProfileMoments& moments, const TimeBasis& basis, HarmonicAxes& result,
                    const Runtime& runtime) {
  const auto cells = static_cast<Index>(moments.cells.size());
  const Index order = basis.order;
  const Index height = result.inverse.rows(), axes = result.axes.vectors.cols();
  result.cell_mass = result.cell_distance2 = Vector::Zero(cells);
  result.cell_mean = result.cell_share = Matrix::Zero(cells, axes);
  parallel_for(runtime.sized_for(height * height), cells, [&](Index cell, int) {
    const Matrix& products = moments.cells[cell];
    const double mass = products.sum();
    if (!(mass > 0)) return;
    result.cell_mass[cell] = mass;
    const Index first = first_column(basis, cell);
    const Vector averages = products.rowwise().sum() / mass;
    for (Index s = 0; s < axes; ++s) {
      const auto coefficients = result.axes.vectors.col(s).segment(first, order);
      result.cell_mean(cell, s) = averages.dot(coefficients);
      for (Index a = 0; a < order; ++a) {
        result.cell_share(cell, s) += coefficients[a] * products.col(a).dot(coefficients);
      }
    }
    Vector dual = Vector::Zero(height);
    for (Index a = 0; a < order; ++a) dual += averages[a] * result.inverse.col(first + a);
    const Index corner = first / height * height;
    for (Index a = 0; a < height; ++a) {
      result.cell_distance2[cell] +=
          dual[a] * moments.covariance.col(corner + a).segment(corner, height).dot(dual);
    }
  });
}

}  // namespace

HarmonicAxes harmonic_axes(const Histories& x, const TimeBasis& basis, bool observed_only,
                           const Request& request, const Runtime& runtime) {
  ProfileMoments moments = profile_moments(x, basis, runtime);
  HarmonicAxes result;
  if (observed_only) ignore_unobserved(moments, basis, x.unobserved, result, runtime);
  const Whitener whitener(moments.cells, basis, runtime);
  result.dimension = whitener.rank();
  if (result.dimension == 0) {
    result.axes.converged = false;
    return result;
  }
  const Matrix whitened = whitener.after(whitener.after(moments.covariance).transpose());
  result.inertia = whitened.trace();
  // Terms of size 1 cancel in the covariance, after long sums.
  constexpr double magnitude = 100;
  result.axes =
      principal_axes(whitened, magnitude,
                     {std::min(request.count, result.dimension), request.max_restarts}, runtime);
  if (!result.axes.converged) return result;
  result.axes.vectors = whitener.times(result.axes.vectors);
  const bool centred = basis.block_width == 0;
  if (centred) {
    centre_coefficients(result.axes.vectors, moments.mean, basis.combinations.size() > 0);
  }
  orient_coefficients(result.axes.vectors, moments.mean);
  result.inverse = whitener.inverse();
  result.constant = whitener.times(whitener.after(moments.mean.transpose()).transpose());
  if (!centred) {
    result.centre = result.axes.vectors.transpose() * moments.mean;
    result.centre_distance2 = moments.mean.dot(result.constant);
  }
  describe_cells(moments, basis, result, runtime);
  return result;
}

void project_histories(const Histories& x, const TimeBasis& basis, const HarmonicModel& model,
                       const Projection& out, const Runtime& runtime) {
  const auto &coefficients = model.coefficients, &inverse = model.inverse;
  const Index axes = coefficients.cols(), functions = basis.size();
  const bool diagonal = basis.block_height() == 1;
  const Matrix by_column = coefficients.transpose();
  const auto fill = integrator(basis);
  const bool centred = model.centre.size() == 0;
  // v' F^-1 v, less its part along the constant function, or else about the mean profile.
  const auto squared_distance = [&](const Profile& profile) {
    double square = 0, covered = 0;
    for (const Profile::Entry* a = profile.begin(); a != profile.end(); ++a) {
      covered += a->value * model.constant[a->column];
      const double* column = inverse.col(a->column).data();
      const Index corner = diagonal ? a->column : a->state * functions;
      double sum = a->value * column[a->column - corner];
      for (const Profile::Entry* b = a + 1; !diagonal && b != profile.end(); ++b) {
        if (b->state == a->state) sum += 2 * b->value * column[b->column - corner];
      }
      square += a->value * sum;
    }
    return centred ? square - covered * covered : square - 2 * covered + model.centre_distance2;
  };
  parallel_blocks(runtime, x.size, block_size(basis), [&](Index begin, Index end, int) {
    Profile profile(coefficients.rows());
    Vector coord(axes);
    for (Index i = begin; i < end; ++i) {
      fill(x, i, basis, coefficients.rows() / functions, profile, nullptr);
      if (model.observed_shares.size() > 0) {
        profile.share_out(x.unobserved, functions, model.observed_shares);
      }
      coord.setZero();
      if (!centred) coord -= model.centre;
      for (const Profile::Entry& entry : profile) {
        const double* scores = by_column.col(entry.column).data();
        for (Index s = 0; s < axes; ++s) coord[s] += entry.value * scores[s];
      }
      const double distance2 = std::max(squared_distance(profile), coord.squaredNorm());
      const double per_distance2 = distance2 > 1e-14 ? 1 / distance2 : 0;
      for (Index s = 0; s < axes; ++s) {
        const Index at = s * x.size + i;
        out.coord[at] = coord[s];
        out.cos2[at] = coord[s] * coord[s] * per_distance2;
        if (out.contrib == nullptr) continue;
        const double value = out.eigenvalues[s];
        const double standard = value > 0 ? coord[s] / std::sqrt(value) : 0;
        out.standard[at] = standard;
        out.contrib[at] = standard * standard * (100 * x.weight(i) / out.total_weight);
      }
    }
  });
}

// From the eigenvectors of the Jacobi matrix.
void gauss_rule(int points, double* nodes, double* weights, const Runtime& runtime) {
  Matrix jacobi = Matrix::Zero(points, points);
  for (int k = 1; k < points; ++k) jacobi(k, k - 1) = k / std::sqrt(4.0 * k * k - 1);
  const Eigenpairs pairs = dense_eigenpairs(jacobi, points, runtime);
  for (int k = 0; k < points; ++k) {
    nodes[k] = (1 + pairs.values[k]) / 2;
    weights[k] = pairs.vectors(0, k) * pairs.vectors(0, k);
  }
}

}  // namespace correspond
