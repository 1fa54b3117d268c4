// Written by tools/document.
#include "core/resample/gaps.cpp"
#include "core/resample/memberships.cpp"
#include "core/resample/replicates.cpp"
#include "core/resample/shrinkage.cpp"
#include "core/resample/shuffle.cpp"
