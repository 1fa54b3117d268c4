// The box beside a point, which gives its figures on each axis as the fit has them.
(globalThis.correspond ??= {}).newTip = function (holder, model, keys) {
  "use strict";
  const { show, measure } = model;
  const tip = holder
    .append("div")
    .attr("class", "cx-tip")
    .attr("role", "tooltip")
    .attr("hidden", "");
  const heading = tip.append("header");
  const figures = tip.append("table");

  function headingLines(p) {
    const by = keys.colouring();
    const isGrouped = !["Set", "Variable"].includes(by.title) && by.code(p) !== undefined;
    return [
      p.name,
      p.set.name,
      isGrouped && `${by.title}: ${by.levels[by.code(p)] ?? "(missing)"}`,
      model.count(p) != null && `Count: ${show.count(model.count(p))}`,
    ].filter(Boolean);
  }

  function figureLines(p) {
    const line = (title, text) => [title, ...model.sides().map(text)];
    const percent = (side) => measure(p, "contrib", side);
    return [
      line("", model.axisName),
      line("Coordinate", (side) => show.coordinate(measure(p, "coord", side))),
      p.set.contrib && line("Contribution %", (side) => show.percent(percent(side))),
      p.set.contrib && line("\u00d7 mean", (side) => show.ratio(model.timesMean(p, percent(side)))),
      p.set.cos2 && line("cos2", (side) => show.coordinate(measure(p, "cos2", side))),
    ].filter(Boolean);
  }

  // Shows a point, or nothing.
  return function (p) {
    tip.attr("hidden", p ? null : "");
    if (!p) return;
    heading.selectAll("div").data(headingLines(p)).join("div").text(String);
    figures
      .selectAll("tr")
      .data(figureLines(p))
      .join("tr")
      .selectAll("td")
      .data((line) => line)
      .join("td")
      .text(String);
    // It goes after the point if there is room, and otherwise before it.
    const beside = (at, size, room) =>
      Math.max(0, at + 14 + size <= room ? at + 14 : at - 14 - size);
    const [box, room] = [tip.style("left", 0).node(), holder.node()];
    const top = beside(p.y, box.offsetHeight, room.clientHeight);
    tip
      .style("left", `${beside(p.x, box.offsetWidth, room.clientWidth)}px`)
      .style("top", `${top}px`);
  };
};
