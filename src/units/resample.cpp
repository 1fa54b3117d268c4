// Written by tools/document.
#include "core/resample/gaps.cpp"
#include "core/resample/shuffle.cpp"
