// Written by tools/document.
#include "core/cluster/cluster_index.cpp"
#include "core/cluster/hierarchy.cpp"
#include "core/cluster/kmeans.cpp"
#include "core/cluster/merge_costs.cpp"
#include "core/cluster/points.cpp"
#include "core/cluster/spatial_order.cpp"
#include "core/cluster/ward.cpp"
#include "core/cluster/ward_contiguous.cpp"
