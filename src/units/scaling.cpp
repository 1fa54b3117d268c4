// Written by tools/document.
#include "core/scaling/als.cpp"
#include "core/scaling/block_diagonal.cpp"
#include "core/scaling/cone.cpp"
#include "core/scaling/monotone.cpp"
#include "core/scaling/primary_ties.cpp"
#include "core/scaling/splines.cpp"
#include "core/scaling/transformed.cpp"
