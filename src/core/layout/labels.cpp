#include "core/layout/labels.h"

#include <cmath>
#include <utility>

namespace correspond {
namespace {

constexpr double forbidden = infinity;
constexpr double gaps[] = {0, 0.55, 1, 1.5, 2.1, 2.8, 3.6, 4.6, 6, 8, 10.5, 13.5};
constexpr int directions = 32;
constexpr double leader_cost = 1, crossing_cost = 3, ambiguity_cost = 2.2, most_clutter = 2.5;

Point nearest_in(const Box& box, const Point& p) {
  return {std::clamp(p.x, box.left, box.right), std::clamp(p.y, box.bottom, box.top)};
}

double distance(const Point& a, const Point& b) {
  return std::sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

bool overlap(const Box& a, const Box& b) {
  return a.left < b.right && b.left < a.right && a.bottom < b.top && b.bottom < a.top;
}

bool contains(const Box& outer, const Box& inner) {
  return inner.left >= outer.left && inner.right <= outer.right && inner.bottom >= outer.bottom &&
         inner.top <= outer.top;
}

// Positive on one side of the place's leader, negative on the other.
double side(const Place& line, const Point& p) {
  return (line.to.x - line.from.x) * (p.y - line.from.y) -
         (line.to.y - line.from.y) * (p.x - line.from.x);
}

// A leader that grazes a label would seem to belong to it, so the label gets a margin.
bool leader_hits(const Place& line, const Box& text) {
  if (!line.leader) return false;
  const Box box{text.left - 0.1, text.bottom - 0.1, text.right + 0.1, text.top + 0.1};
  const Box extent{std::min(line.from.x, line.to.x), std::min(line.from.y, line.to.y),
                   std::max(line.from.x, line.to.x), std::max(line.from.y, line.to.y)};
  if (!overlap(extent, box)) return false;
  return side(line, {box.left, box.bottom}) * side(line, {box.right, box.top}) < 0 ||
         side(line, {box.left, box.top}) * side(line, {box.right, box.bottom}) < 0;
}

double clash(const Place& a, const Place& b) {
  if (overlap(a.box, b.box) || leader_hits(a, b.box) || leader_hits(b, a.box)) return forbidden;
  const bool cross = a.leader && b.leader && side(a, b.from) * side(a, b.to) < 0 &&
                     side(b, a.from) * side(b, a.to) < 0;
  return cross ? crossing_cost : 0;
}

// What a place costs for the marks that it covers, runs through, or could be taken to name.
double cost_of_marks(const Place& place, const std::vector<Mark>& others) {
  const double reach = distance(place.from, place.to);
  double clutter = 0, pierced = 0;
  bool ambiguous = false;
  for (const Mark& mark : others) {
    const double away = distance(mark.at, nearest_in(place.box, mark.at));
    if (mark.cost != forbidden) {
      if (away <= mark.radius) clutter += mark.cost;
    } else if (away < mark.radius) {
      return forbidden;
    } else if (!place.leader) {
      ambiguous = ambiguous || away < reach + 0.15;
    } else if (distance(mark.at, place.to) < reach && distance(mark.at, place.from) < reach &&
               std::abs(side(place, mark.at)) < mark.radius * reach) {
      pierced += 1.3;
    }
  }
  return std::min(clutter, most_clutter) + std::min(pierced, most_clutter) +
         (ambiguous ? ambiguity_cost : 0);
}

// The places that a label could take if it were alone, cheapest first.
std::vector<Place> candidates(const Label& label, const std::vector<Mark>& marks,
                              const Box& panel) {
  const Mark& own = marks[label.mark];
  const double reach = own.radius + std::end(gaps)[-1] + 1;
  std::vector<Mark> others;
  for (const Mark& mark : marks) {
    if (&mark != &own && std::abs(mark.at.x - own.at.x) < reach + label.width &&
        std::abs(mark.at.y - own.at.y) < reach + label.height) {
      others.push_back(mark);
    }
  }
  std::vector<Place> places;
  for (const double gap : gaps) {
    for (int k = 0; k < directions; ++k) {
      const double angle = 2 * std::acos(-1.0) * k / directions;
      const double dx = std::cos(angle), dy = std::sin(angle);
      const double longer = std::max(std::abs(dx), std::abs(dy));
      const double x = own.at.x + dx * (own.radius + gap) + dx / longer * label.width / 2;
      const double y = own.at.y + dy * (own.radius + gap) + dy / longer * label.height / 2;
      const Box box{x - label.width / 2, y - label.height / 2, x + label.width / 2,
                    y + label.height / 2};
      if (!contains(panel, box)) continue;
      Place place{box, own.at, nearest_in(box, own.at), gap > 0, 0};
      // Beside the point reads best, but a level or upright leader looks like a grid line.
      const double slant =
          (place.leader ? -0.3 : 0.5) * std::abs(dx * dy) + 0.12 * std::abs(dy) - 0.03 * (dx + dy);
      place.cost = gap + (place.leader ? leader_cost : 0) + slant + cost_of_marks(place, others);
      if (place.cost < label.worth) places.push_back(place);
    }
  }
  std::stable_sort(places.begin(), places.end(),
                   [](const Place& a, const Place& b) { return a.cost < b.cost; });
  return places;
}

// A layout is valid at every step: moves that would break it are never kept.
class Layout {
 public:
  Layout(const std::vector<Label>& labels, std::vector<std::vector<Place>> places)
      : labels_(labels), places_(std::move(places)), chosen_(labels.size(), nullptr) {}

  const Place* chosen(std::size_t i) const { return chosen_[i]; }

  // Gives an unplaced label its cheapest free place, and returns what that costs.
  double settle(std::size_t i) {
    double least = labels_[i].worth;
    for (const Place& place : places_[i]) {
      if (place.cost >= least) break;
      const double cost = cost_at(i, &place);
      if (cost < least) {
        least = cost;
        chosen_[i] = &place;
      }
    }
    return least;
  }

  // Moves a label to a better place, if the one or two labels in its way lose less than it gains.
  bool improve(std::size_t i) {
    const double current = cost_at(i, chosen_[i]);
    int tries = 40;
    for (const Place& place : places_[i]) {
      if (place.cost >= current || tries == 0) break;
      const std::vector<std::size_t> blockers = in_the_way(i, place);
      if (blockers.size() > 2) continue;
      --tries;
      const std::vector<const Place*> before = chosen_;
      double gain = current;
      chosen_[i] = nullptr;
      for (const std::size_t j : blockers) {
        gain += cost_at(j, chosen_[j]);
        chosen_[j] = nullptr;
      }
      gain -= cost_at(i, &place);
      chosen_[i] = &place;
      for (const std::size_t j : blockers) gain -= settle(j);
      if (gain > 1e-6) return true;
      chosen_ = before;
    }
    return false;
  }

 private:
  double cost_at(std::size_t i, const Place* place) const {
    if (place == nullptr) return labels_[i].worth;
    double cost = place->cost;
    for (std::size_t j = 0; j < chosen_.size() && cost != forbidden; ++j) {
      if (j != i && chosen_[j] != nullptr) cost += clash(*place, *chosen_[j]);
    }
    return cost;
  }

  std::vector<std::size_t> in_the_way(std::size_t i, const Place& place) const {
    std::vector<std::size_t> found;
    for (std::size_t j = 0; j < chosen_.size() && found.size() < 3; ++j) {
      if (j != i && chosen_[j] != nullptr && clash(place, *chosen_[j]) > 0) found.push_back(j);
    }
    return found;
  }

  const std::vector<Label>& labels_;
  const std::vector<std::vector<Place>> places_;
  std::vector<const Place*> chosen_;
};

}  // namespace

std::vector<std::optional<Place>> place_labels(const std::vector<Label>& labels,
                                               const std::vector<Mark>& marks, const Box& panel,
                                               const Runtime& runtime) {
  const std::size_t count = labels.size();
  std::vector<std::vector<Place>> places;
  places.reserve(count);
  for (const Label& label : labels) {
    runtime.poll(0);
    places.push_back(candidates(label, marks, panel));
  }
  Layout layout(labels, std::move(places));
  for (std::size_t i = 0; i < count; ++i) layout.settle(i);

  const int rounds = count > 300 ? 1 : 8;
  bool moved = true;
  for (int round = 0; round < rounds && moved; ++round) {
    moved = false;
    for (std::size_t i = 0; i < count; ++i) {
      runtime.poll(static_cast<double>(round) / rounds);
      moved = layout.improve(i) || moved;
    }
  }

  std::vector<std::optional<Place>> result(count);
  for (std::size_t i = 0; i < count; ++i) {
    if (layout.chosen(i) != nullptr) result[i] = *layout.chosen(i);
  }
  return result;
}

}  // namespace correspond
