// Runs each vector kernel that this processor has, on two threads, and fails unless it gives what
// the portable path gives. It needs no R, so that it can be built for another system.

#include <cstdio>
#include <cstdlib>
#include <random>

#include "core/count/burt.h"

#ifdef CORRESPOND_X86_KERNELS
#include <Eigen/Eigenvalues>

#include "core/axes/matches.h"
#include "core/axes/table.h"
#include "core/cluster/ward.h"
#include "core/count/coding.h"
#include "core/count/sorted_sums.h"
#include "core/count/sums.h"
#include "core/linalg/lapack.h"
#endif

using namespace correspond;

namespace {

struct Answers {
  std::vector<std::vector<int>> codes;
  Rows rows;

  Answers(Index size, const std::vector<int>& levels) {
    std::mt19937 generator(static_cast<unsigned>(size));
    // R's missing value, and codes that would be levels if they were cut to 8 or 16 bits.
    const int missing[] = {std::numeric_limits<int>::min(), 0, 257, 65537};
    rows.size = size;
    for (const int count : levels) {
      for (int& code : codes.emplace_back(size)) {
        code = generator() % 10 == 0 ? missing[generator() % 4] : 1 + generator() % count;
      }
      rows.factors.push_back({codes.back().data(), count});
    }
  }
};

bool tables_agree(Index size, const std::vector<int>& levels, const Runtime& runtime) {
  const Answers answers(size, levels);
  const Index width = answers.rows.categories();
  if (bitset_cost(answers.rows, runtime.kernel) == infinity) return false;
  std::vector<double> by_bits(width * width), portable(width * width);
  add_bitsets(answers.rows, by_bits.data(), width, runtime);
  add_grouped(answers.rows, portable.data(), width, {});
  for (Index j = 0; j < width; ++j) {
    for (Index i = j; i < width; ++i) {
      if (by_bits[j * width + i] != portable[j * width + i]) return false;
    }
  }
  return by_bits[0] > 0;
}

bool counts_agree(const Runtime& runtime) {
  const Index sizes[] = {1024, 4096, 4097, 20011};
  return std::all_of(std::begin(sizes), std::end(sizes), [&](Index size) {
    return tables_agree(size, {2, 5, 1, 17}, runtime) && tables_agree(size, {3, 254}, runtime) &&
           tables_agree(size, std::vector(10, 203), runtime);
  });
}

#ifdef CORRESPOND_X86_KERNELS
Matrix noise(Index rows, Index columns) {
  const Vector values = noise_vector(rows * columns, rows);
  return Matrix::Map(values.data(), rows, columns);
}

Rows with_numbers(Rows rows, const Matrix& numbers) {
  for (Index j = 0; j < numbers.cols(); ++j) rows.numbers.push_back(&numbers(0, j));
  return rows;
}

Matrix centred_products(const Runtime& runtime) {
  const Matrix x = noise(1203, 301), centres = noise(301, 1);
  DenseColumns columns = as_columns(x);
  columns.centre = centres.data();
  return gram({columns, true}, runtime);
}

Matrix block_products(const Runtime& runtime) {
  const Matrix x = noise(1203, 301);
  return times_row_products(as_columns(x), noise(1203, block_width), runtime);
}

Matrix eigenvalues(const Runtime& runtime) {
  return dense_eigenpairs(gram(noise(403, 500), runtime), 3, runtime).values;
}

Matrix moments(const Runtime& runtime) {
  const Matrix numbers = noise(20011, 9);
  return number_moments(with_numbers({20011, {}, {}}, numbers), runtime).variance;
}

Matrix sums_by_category(const Runtime& runtime) {
  const Answers answers(5003, {4, 9, 30});
  const Matrix numbers = noise(5003, 70);
  return sorted_sums(with_numbers(answers.rows, numbers), Vector::Zero(70), runtime);
}

Matrix matches(const Runtime& runtime) {
  const Answers answers(203, std::vector(300, 4));
  const Vector centre = Vector::Constant(1200, 0.25), scale = noise(1200, 1);
  Matrix sum = Matrix::Zero(203, 203);
  add_matches(answers.rows, centre.data(), scale.data(), sum, runtime);
  return sum.triangularView<Eigen::Lower>();
}

Matrix codes(const Runtime& runtime) {
  constexpr Index size = 20011;
  const Eigen::VectorXi integers = (noise(size, 1) * 9).cast<int>();
  const Vector doubles = integers.cast<double>();
  Eigen::MatrixXi result(size, 2);
  code_columns({{integers.data(), 4, {}, {}, 0, &result(0, 0)},
                {doubles.data(), 8, {}, {}, 0, &result(0, 1)}},
               size, runtime);
  return result.cast<double>();
}

// Too large a table for the dense solver, in three blocks that make its first axes stand out.
Matrix sparse_eigenvalues(const Runtime& runtime) {
  constexpr Index size = 1200;
  const Matrix draws = noise(size, size);
  std::vector<int> starts{0}, rows;
  for (Index j = 0; j < size; ++j) {
    for (int i = 0; i < size; ++i) {
      if (draws(i, j) > (i % 3 == j % 3 ? 0.4 : 0.49)) rows.push_back(i);
    }
    starts.push_back(static_cast<int>(rows.size()));
  }
  const std::vector<double> ones(rows.size(), 1.0);
  const Vector centre = Vector::Constant(size, 0.2), scale = Vector::Constant(size, 0.1);
  const Table table{size, size, ones.data(), starts.data(), rows.data()};
  return table_axes({table, centre, scale, centre, scale}, 5, {2}, runtime).values;
}

template <Index Axes>
Matrix tree(const Runtime& runtime) {
  const Matrix x = noise(3001, Axes);
  const std::vector<Merge> merges = ward(conditioned_cloud({x.data(), 3001, Axes}), runtime);
  Vector costs(3000);
  for (Index k = 0; k < costs.size(); ++k) costs[k] = merges.at(k).cost;
  return costs;
}
#endif

bool report(const char* kernel, const char* work, bool passed) {
  std::printf("%s, %s: %s\n", kernel, work, passed ? "as the portable path" : "WRONG");
  return passed;
}

bool check(Kernel kernel, const char* name) {
  const Runtime runtime{2, kernel};
  bool passed = report(name, "Burt tables", counts_agree(runtime));
#ifdef CORRESPOND_X86_KERNELS
  const std::pair<const char*, Matrix (*)(const Runtime&)> works[] = {
      {"centred products", centred_products},
      {"products with a block", block_products},
      {"eigenvalues", eigenvalues},
      {"moments", moments},
      {"sums by category", sums_by_category},
      {"matching answers", matches},
      {"codes", codes},
      {"sparse axes", sparse_eigenvalues},
      {"a tree on 3 axes", tree<3>},
      {"a tree on 40 axes", tree<40>}};
  for (const auto& [work, run] : works) {
    const Matrix ours = run(runtime), portable = run({});
    const bool agree = ours.size() == portable.size() && ours.isApprox(portable, 1e-10);
    passed = report(name, work, portable.norm() > 0 && agree) && passed;
  }
#endif
  return passed;
}

}  // namespace

#ifdef CORRESPOND_X86_KERNELS
// Eigen stands in for LAPACK. The BLAS is called only if the runtime says that it is tuned.
namespace correspond::lapack {

void gemm(bool, bool, int, int, int, double, const double*, int, const double*, int, double*, int) {
  std::abort();
}
void syrk(bool, int, int, const double*, int, double*, int) { std::abort(); }
void subtract_syr2k(int, int, const double*, int, const double*, int, double*, int) {
  std::abort();
}
void latrd(int, int, double*, int, double*, double*, double*, int) { std::abort(); }

bool stevd(int size, double* diagonal, double* subdiagonal, double* vectors) {
  Eigen::SelfAdjointEigenSolver<Matrix> solver;
  solver.computeFromTridiagonal(Vector::Map(diagonal, size), Vector::Map(subdiagonal, size - 1));
  Vector::Map(diagonal, size) = solver.eigenvalues();
  if (vectors != nullptr) Matrix::Map(vectors, size, size) = solver.eigenvectors();
  return solver.info() == Eigen::Success;
}

bool stevr(int size, double* diagonal, double* subdiagonal, int count, double* vectors) {
  Matrix all(size, size);
  const bool solved = stevd(size, diagonal, subdiagonal, all.data());
  Matrix::Map(vectors, size, count) = all.rightCols(count);
  return solved;
}

}  // namespace correspond::lapack
#endif

int main() {
  const Kernel widest = supported_kernel();
  bool passed = widest != Kernel::portable;
  if (!passed) std::puts("This build or this processor has no vector kernel.");
  if (widest == Kernel::neon) passed = check(Kernel::neon, "NEON");
  if (widest >= Kernel::avx2) passed = check(Kernel::avx2, "AVX2");
  if (widest == Kernel::avx512) passed = check(Kernel::avx512, "AVX-512") && passed;
  return passed ? 0 : 1;
}
