#include "core/layout/density.h"

#include <cmath>

namespace correspond {
namespace {

// Beyond this the table of cells by keys is large, and nobody can tell the colours apart.
constexpr int most_density_keys = 1000;

std::vector<int> shown_points(const Rows& points, const std::vector<int>& selected,
                              const Box& limits) {
  std::vector<char> chosen(points.size, selected.empty() ? 1 : 0);
  for (const int point : selected) chosen.at(point - 1) = 1;
  std::vector<int> shown;
  for (int i = 0; i < points.size; ++i) {
    const double x = points.numbers[0][i], y = points.numbers[1][i];
    if (chosen[i] != 0 && std::isfinite(x + y) && x >= limits.left && x <= limits.right &&
        y >= limits.bottom && y <= limits.top) {
      shown.push_back(i);
    }
  }
  return shown;
}

// The cells along one side are centred on `low`, `low + step` and so on.
struct GridSide {
  double low = infinity, high = -infinity, step = 1;

  GridSide(const double* values, const std::vector<int>& shown) {
    for (const int i : shown) {
      low = std::min(low, values[i]);
      high = std::max(high, values[i]);
    }
  }
  void divide(double span, double steps) { step = (span > 0 ? span : 1) / steps; }
  Index cell(double value) const {
    const double place = std::floor((value - low) / step + 0.5);
    return std::isfinite(place) ? static_cast<Index>(place) : 0;
  }
  Index cells() const { return std::max<Index>(cell(high), 1) + 1; }
  double centre(Index index) const { return low + step * static_cast<double>(index); }
};

}  // namespace

DensityGrid density_grid(const Rows& points, const std::vector<int>& selected, const Box& limits,
                         bool square, const Runtime& runtime) {
  const std::vector<int> shown = shown_points(points, selected, limits);
  DensityGrid grid;
  if (shown.empty()) return grid;
  const double *const x = points.numbers[0], *const y = points.numbers[1];
  GridSide across(x, shown), up(y, shown);
  const double width = across.high - across.low, height = up.high - up.low;
  const auto count = static_cast<double>(shown.size());
  const double steps = std::clamp(std::round(std::sqrt(count) / 3), 50.0, 120.0);
  across.divide(square ? std::max(width, height) : width, steps);
  up.divide(square ? std::max(width, height) : height, steps);

  const Index columns = across.cells(), size = columns * up.cells();
  const double* const values = points.number_count() > 2 ? points.numbers[2] : nullptr;
  const Factor* const keys = points.factors.empty() ? nullptr : points.factors.data();
  const Index slots = keys != nullptr && keys->levels <= most_density_keys ? keys->levels + 1 : 0;
  std::vector<double> valued(size), by_key(size * slots);
  grid.weights.resize(size);
  if (values != nullptr) grid.means.resize(size);
  grid.keys.assign(size, keys == nullptr ? 0 : keys->slot(shown[0]));
  for (std::size_t k = 0; k < shown.size(); ++k) {
    if (k % 65536 == 0) runtime.poll(static_cast<double>(k) / count);
    const int i = shown[k];
    const Index cell = across.cell(x[i]) + columns * up.cell(y[i]);
    const double weight = points.weight(i);
    grid.weights[cell] += weight;
    if (slots > 0) by_key[cell * slots + keys->slot(i)] += weight;
    if (values == nullptr || std::isnan(values[i])) continue;
    grid.means[cell] += weight * values[i];
    valued[cell] += weight;
  }
  for (Index cell = 0; cell < size; ++cell) {
    grid.x.push_back(across.centre(cell % columns));
    grid.y.push_back(up.centre(cell / columns));
    if (values != nullptr) grid.means[cell] /= valued[cell];
    if (slots == 0 || grid.weights[cell] <= 0) continue;
    const double* const own = by_key.data() + cell * slots;
    grid.keys[cell] = static_cast<int>(std::max_element(own, own + slots) - own);
  }
  return grid;
}

}  // namespace correspond
