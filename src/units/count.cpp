// Written by tools/document.
#include "core/count/burt_bitsets.cpp"
#include "core/count/burt_grouped.cpp"
#include "core/count/coding.cpp"
#include "core/count/cross_products.cpp"
#include "core/count/groups.cpp"
#include "core/count/levels.cpp"
#include "core/count/sums.cpp"
