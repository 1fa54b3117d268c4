// Binary trees as lists of merges. With n leaves, nodes 0 to n - 1 are the leaves and merge i makes
// node n + i. A merge comes after those that made its two branches.
#ifndef CORRESPOND_CORE_CLUSTER_HIERARCHY_H
#define CORRESPOND_CORE_CLUSTER_HIERARCHY_H

#include "core/cluster/points.h"

namespace correspond {

struct Merge {
  int left;
  int right;
  double cost = 0;
};

// Tied costs go by size and then by first leaf. A merge that rounding has made cheaper than the one
// before it takes that one's cost.
std::vector<Merge> sorted_by_cost(std::vector<Merge> merges);

// From a tree of groups to the tree of their members, whose groups count from 1. The members of a
// group merge first, at no cost and in pairs, so that the tree stays shallow.
std::vector<Merge> expand_groups(const std::vector<Merge>& merges, const int* groups, Index size);

// Puts on the left the branch with the lower mean on the first axis of `leaves`.
void orient_by_first_axis(std::vector<Merge>& merges, const Points& leaves);

// Writes the leaves, numbered from 1, from left to right.
void order_leaves(const std::vector<Merge>& merges, int* order);

// Writes each leaf's cluster, from 1, once the last count - 1 merges are undone.
void cut_tree(const std::vector<Merge>& merges, Index count, int* clusters);

}  // namespace correspond

#endif
