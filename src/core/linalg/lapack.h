// The host's BLAS and LAPACK. Matrices are column-major, and symmetric ones use the lower triangle.
// The bindings define these, so that the core includes none of the host's headers.
#ifndef CORRESPOND_CORE_LINALG_LAPACK_H
#define CORRESPOND_CORE_LINALG_LAPACK_H

namespace correspond::lapack {

// C += alpha op(A) op(B), where op transposes on request and C is `rows` by `columns`.
void gemm(bool transpose_a, bool transpose_b, int rows, int columns, int depth, double alpha,
          const double* a, int a_stride, const double* b, int b_stride, double* c, int c_stride);

// C += op(A) op(A)'.
void syrk(bool transpose, int size, int depth, const double* a, int a_stride, double* c,
          int c_stride);

// C -= A B' + B A'.
void subtract_syr2k(int size, int depth, const double* a, int a_stride, const double* b,
                    int b_stride, double* c, int c_stride);

// Makes the first `width` columns of A tridiagonal, and gives the W that updates the rest.
void latrd(int size, int width, double* a, int a_stride, double* subdiagonal, double* coefficients,
           double* w, int w_stride);

// The `vectors` of the `count` greatest eigenvalues of a tridiagonal matrix, in rising order. It
// overwrites the matrix. `subdiagonal` has room for `size`.
bool stevr(int size, double* diagonal, double* subdiagonal, int count, double* vectors);

// Turns the `diagonal` into all the eigenvalues in rising order, and gives all their `vectors`
// unless that is null.
bool stevd(int size, double* diagonal, double* subdiagonal, double* vectors);

}  // namespace correspond::lapack

#endif
