// Places text labels near their points so that none overlaps another or leaves the panel.
#ifndef CORRESPOND_CORE_LAYOUT_LABELS_H
#define CORRESPOND_CORE_LAYOUT_LABELS_H

#include <optional>
#include <vector>

#include "core/base/runtime.h"

namespace correspond {

// All lengths are in lines of text, so costs do not depend on the font size.
struct Point {
  double x, y;
};

struct Box {
  double left, bottom, right, top;
};

// Something drawn on the panel. An infinite cost forbids covering it.
struct Mark {
  Point at;
  double radius, cost;
};

struct Label {
  Index mark;  // The point that it names.
  double width, height;
  double worth;  // The label is left out when every free place costs more than this.
};

struct Place {
  Box box;
  Point from, to;  // The shortest line from the point to the box.
  bool leader;     // Whether that line is to be drawn.
  double cost;
};

// Labels come most important first. The search is deterministic.
std::vector<std::optional<Place>> place_labels(const std::vector<Label>& labels,
                                               const std::vector<Mark>& marks, const Box& panel,
                                               const Runtime& runtime);

}  // namespace correspond

#endif
