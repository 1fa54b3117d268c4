// Written by tools/document.
#include "core/scoring/calibration.cpp"
#include "core/scoring/decisions.cpp"
#include "core/scoring/discriminant.cpp"
#include "core/scoring/folds.cpp"
#include "core/scoring/intervals.cpp"
#include "core/scoring/performance.cpp"
#include "core/scoring/quantiles.cpp"
#include "core/scoring/three_way.cpp"
