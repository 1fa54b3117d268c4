// Written by tools/document.
#include "core/linalg/columns.cpp"
#include "core/linalg/lanczos.cpp"
#include "core/linalg/nonnegative.cpp"
#include "core/linalg/products.cpp"
#include "core/linalg/singular.cpp"
#include "core/linalg/symmetric.cpp"
#include "core/linalg/tridiagonal.cpp"
