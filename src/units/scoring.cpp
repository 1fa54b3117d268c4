// Written by tools/document.
#include "core/scoring/discriminant.cpp"
#include "core/scoring/folds.cpp"
#include "core/scoring/intervals.cpp"
