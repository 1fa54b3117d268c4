#include "core/axes/partial.h"

#include "core/count/reciprocal.h"

namespace correspond {
namespace {

Index view_count(const Views& views) { return static_cast<Index>(views.coord.size()); }

double mean_view(const Views& views, Index at) {
  double sum = 0;
  for (const double* const view : views.coord) sum += view[at];
  return sum / static_cast<double>(view_count(views));
}

double view_weight(const Views& views, Index point) {
  return views.weights == nullptr ? 1.0 : views.weights[point];
}

}  // namespace

ViewInertias view_inertias(const Views& views, const Runtime& runtime) {
  const Index groups = view_count(views);
  ViewInertias result{Matrix(groups, views.axes), Vector(views.axes)};
  parallel_for(runtime, views.axes, [&](Index s, int) {
    std::vector<double> own(groups);
    double disagreement = 0;
    for (Index i = 0; i < views.size; ++i) {
      const Index at = s * views.size + i;
      const double mean = mean_view(views, at), weight = view_weight(views, i);
      double gaps = 0;
      for (Index g = 0; g < groups; ++g) {
        const double x = views.coord[g][at];
        own[g] += weight * x * x;
        gaps += (x - mean) * (x - mean);
      }
      disagreement += weight * gaps;
    }
    for (Index g = 0; g < groups; ++g) result.own(g, s) = own[g] / views.total_weight;
    result.disagreement[s] = disagreement / views.total_weight;
  });
  return result;
}

void interleave_views(const Views& views, const double* disagreement, const PartialPoints& out,
                      const Runtime& runtime) {
  const Index groups = view_count(views);
  parallel_blocks(runtime, views.size, 4096, [&](Index begin, Index end, int) {
    for (Index s = 0; s < views.axes; ++s) {
      const double percent =
          out.terms == nullptr ? 0 : 100 * reciprocal(disagreement[s]) / views.total_weight;
      for (Index i = begin; i < end; ++i) {
        const Index at = s * views.size + i;
        for (Index g = 0; g < groups; ++g) out.coord[at * groups + g] = views.coord[g][at];
        if (out.terms == nullptr) continue;
        const double mean = mean_view(views, at), share = percent * view_weight(views, i);
        double within = 0;
        for (Index g = 0; g < groups; ++g) {
          const double gap = views.coord[g][at] - mean;
          out.terms[at * groups + g] = share * gap * gap;
          within += share * gap * gap;
        }
        out.within[at] = within;
      }
    }
  });
}

}  // namespace correspond
