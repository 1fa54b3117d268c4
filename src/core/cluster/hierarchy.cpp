#include "core/cluster/hierarchy.h"

#include <numeric>
#include <tuple>

#include "core/cluster/ties.h"

namespace correspond {
namespace {

int leaf_count(const std::vector<Merge>& merges) { return static_cast<int>(merges.size()) + 1; }

}  // namespace

std::vector<Merge> sorted_by_cost(std::vector<Merge> merges) {
  struct Key {
    double cost;
    int size, first_leaf, node;
  };
  const int leaves = leaf_count(merges);
  std::vector<Key> keys;
  keys.reserve(merges.size());
  const auto key = [&](int node) {
    return node < leaves ? Key{0, 1, node, node} : keys[node - leaves];
  };
  for (const Merge& merge : merges) {
    const Key left = key(merge.left);
    const Key right = key(merge.right);
    keys.push_back({std::max({tie_ceiling(merge.cost), left.cost, right.cost}),
                    left.size + right.size, std::min(left.first_leaf, right.first_leaf),
                    leaves + static_cast<int>(keys.size())});
  }
  std::sort(keys.begin(), keys.end(), [](const Key& a, const Key& b) {
    return std::tie(a.cost, a.size, a.first_leaf) < std::tie(b.cost, b.size, b.first_leaf);
  });
  std::vector<int> renamed(2 * leaves - 1);
  std::iota(renamed.begin(), renamed.begin() + leaves, 0);
  for (int i = 0; i < leaves - 1; ++i) renamed[keys[i].node] = leaves + i;
  std::vector<Merge> sorted(merges.size());
  double height = 0;
  for (int i = 0; i < leaves - 1; ++i) {
    const Merge& merge = merges[keys[i].node - leaves];
    height = std::max(height, merge.cost);
    sorted[i] = {renamed[merge.left], renamed[merge.right], height};
  }
  return sorted;
}

std::vector<Merge> expand_groups(const std::vector<Merge>& merges, const int* groups, Index size) {
  const int count = leaf_count(merges);
  std::vector<int> starts(count + 1);
  for (Index member = 0; member < size; ++member) ++starts[groups[member] - 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<int> members(size);
  for (int member = static_cast<int>(size) - 1; member >= 0; --member) {
    members[--starts[groups[member] - 1]] = member;
  }

  std::vector<Merge> expanded;
  expanded.reserve(size - 1);
  const auto join = [&](int left, int right, double cost) {
    expanded.push_back({left, right, cost});
    return static_cast<int>(size + expanded.size()) - 1;
  };
  std::vector<int> nodes;
  nodes.reserve(2 * count - 1);
  for (int group = 0; group < count; ++group) {
    int* const parts = members.data() + starts[group];
    const Index length = starts[group + 1] - starts[group];
    for (Index step = 1; step < length; step *= 2) {
      for (Index i = 0; i + step < length; i += 2 * step) {
        parts[i] = join(parts[i], parts[i + step], 0);
      }
    }
    nodes.push_back(parts[0]);
  }
  for (const Merge& merge : merges) {
    nodes.push_back(join(nodes[merge.left], nodes[merge.right], merge.cost));
  }
  return expanded;
}

void orient_by_first_axis(std::vector<Merge>& merges, const Points& leaves) {
  struct Branch {
    double weight, mean;
  };
  const double slack = rounding_slack(leaves);
  std::vector<Branch> branches;
  branches.reserve(2 * leaves.size - 1);
  for (Index i = 0; i < leaves.size; ++i) branches.push_back({leaves.weight(i), leaves.at(i, 0)});
  for (Merge& merge : merges) {
    const Branch left = branches[merge.left];
    const Branch right = branches[merge.right];
    const double weight = left.weight + right.weight;
    const double share = weight > 0 ? right.weight / weight : 0;
    branches.push_back({weight, left.mean + share * (right.mean - left.mean)});
    if (right.mean < left.mean - slack) std::swap(merge.left, merge.right);
  }
}

void order_leaves(const std::vector<Merge>& merges, int* order) {
  const int leaves = leaf_count(merges);
  std::vector<int> sizes(2 * leaves - 1, 1);
  for (int i = 0; i < leaves - 1; ++i) {
    sizes[leaves + i] = sizes[merges[i].left] + sizes[merges[i].right];
  }
  std::vector<int> starts(sizes.size());
  for (int i = leaves - 2; i >= 0; --i) {
    starts[merges[i].left] = starts[leaves + i];
    starts[merges[i].right] = starts[leaves + i] + sizes[merges[i].left];
  }
  for (int leaf = 0; leaf < leaves; ++leaf) order[starts[leaf]] = leaf + 1;
}

void cut_tree(const std::vector<Merge>& merges, Index count, int* clusters) {
  const int leaves = leaf_count(merges);
  std::vector<int> labels(2 * leaves - 1, 1);
  for (int i = leaves - 2; i >= 0; --i) {
    const int clusters_left = leaves - i;
    labels[merges[i].left] = labels[leaves + i];
    labels[merges[i].right] = clusters_left <= count ? clusters_left : labels[leaves + i];
  }
  std::copy_n(labels.begin(), leaves, clusters);
}

}  // namespace correspond
