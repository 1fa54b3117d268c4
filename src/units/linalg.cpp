// Written by tools/document.
#include "core/linalg/lanczos.cpp"
#include "core/linalg/symmetric.cpp"
