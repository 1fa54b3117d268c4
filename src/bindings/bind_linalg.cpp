#include <R_ext/BLAS.h>
#include <R_ext/Lapack.h>

#include <vector>

#include "core/linalg/lapack.h"

namespace correspond::lapack {
namespace {

constexpr double one = 1, minus_one = -1;

const char* operation(bool transpose) { return transpose ? "T" : "N"; }

}  // namespace

void gemm(bool transpose_a, bool transpose_b, int rows, int columns, int depth, double alpha,
          const double* a, int a_stride, const double* b, int b_stride, double* c, int c_stride) {
  F77_CALL(dgemm)
  (operation(transpose_a), operation(transpose_b), &rows, &columns, &depth, &alpha, a, &a_stride, b,
   &b_stride, &one, c, &c_stride FCONE FCONE);
}

void syrk(bool transpose, int size, int depth, const double* a, int a_stride, double* c,
          int c_stride) {
  F77_CALL(dsyrk)
  ("L", operation(transpose), &size, &depth, &one, a, &a_stride, &one, c, &c_stride FCONE FCONE);
}

void subtract_syr2k(int size, int depth, const double* a, int a_stride, const double* b,
                    int b_stride, double* c, int c_stride) {
  F77_CALL(dsyr2k)
  ("L", "N", &size, &depth, &minus_one, a, &a_stride, b, &b_stride, &one, c, &c_stride FCONE FCONE);
}

void latrd(int size, int width, double* a, int a_stride, double* subdiagonal, double* coefficients,
           double* w, int w_stride) {
  F77_CALL(dlatrd)("L", &size, &width, a, &a_stride, subdiagonal, coefficients, w, &w_stride FCONE);
}

bool stevr(int size, double* diagonal, double* subdiagonal, int count, double* vectors) {
  int first = size - count + 1, found = 0, status = 0, reals = 20 * size, integers = 10 * size;
  double bound = 0, tolerance = 0;
  std::vector<double> values(size), real_work(reals);
  std::vector<int> integer_work(integers), support(2 * size);
  F77_CALL(dstevr)
  ("V", count == size ? "A" : "I", &size, diagonal, subdiagonal, &bound, &bound, &first, &size,
   &tolerance, &found, values.data(), vectors, &size, support.data(), real_work.data(), &reals,
   integer_work.data(), &integers, &status FCONE FCONE);
  return status == 0 && found == count;
}

bool stevd(int size, double* diagonal, double* subdiagonal, double* vectors) {
  int status = 0, reals = vectors == nullptr ? 1 : 1 + (4 + size) * size, integers = 3 + 5 * size;
  double no_vectors = 0;
  std::vector<double> real_work(reals);
  std::vector<int> integer_work(integers);
  F77_CALL(dstevd)
  (vectors == nullptr ? "N" : "V", &size, diagonal, subdiagonal,
   vectors == nullptr ? &no_vectors : vectors, &size, real_work.data(), &reals, integer_work.data(),
   &integers, &status FCONE);
  return status == 0;
}

}  // namespace correspond::lapack
