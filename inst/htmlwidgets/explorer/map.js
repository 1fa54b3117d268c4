// The drawing of the map, and how it is zoomed and moved. It is styled by attributes alone, so that
// a saved copy looks the same. `actions` are the explorer's: mark(point) and pin(point).
(globalThis.correspond ??= {}).newMap = function (holder, model, keys, actions) {
  "use strict";
  const { FONT, place } = correspond.labels;
  const { state } = model;
  const MARGIN = { top: 4, right: 6, bottom: 34, left: 46 };
  const INK = "#1f2328";

  const svg = holder
    .append("svg")
    .attr("tabindex", 0)
    .attr("role", "application")
    .attr("font-family", FONT.family)
    .attr("font-size", FONT.size)
    .attr("color", INK);
  const keyHelp =
    "Arrows move, + and \u2212 zoom, 0 resets, Enter pins the point nearest the centre.";
  svg.attr("aria-label", `Factor map. ${keyHelp}`);
  holder.append("div").attr("class", "cx-hint cx-key-hint").text(keyHelp);
  const wheelHint = holder
    .append("div")
    .attr("class", "cx-hint")
    .style("opacity", 0)
    .text("Hold Ctrl or \u2318 to zoom with the wheel.");
  const [xAxis, yAxis] = [svg.append("g"), svg.append("g")];
  const titles = [0, 1].map(() =>
    svg.append("text").attr("text-anchor", "middle").attr("fill", INK),
  );
  // An inner drawing with the same coordinates cuts off what lies outside the panel.
  const inner = svg.append("svg").attr("class", "cx-panel").attr("overflow", "hidden");
  const frame = inner.append("path").attr("fill", "none").attr("stroke", "#afb8c1");
  const layer = (name) => inner.append("g").attr("class", `cx-${name}`);
  const [shafts, leaders, dots] = ["shafts", "leaders", "dots"].map(layer);
  // Halos are text of their own, since office programs ignore `paint-order`.
  const halos = layer("halos")
    .attr("stroke", "#fff")
    .attr("stroke-width", 3)
    .attr("stroke-linejoin", "round")
    .attr("fill", "#fff")
    .attr("aria-hidden", true);
  const labels = layer("labels");
  const ring = inner.append("circle").attr("class", "cx-ring").attr("r", 9).attr("fill", "none");

  let panel = { left: 0, top: 0, right: 1, bottom: 1 };
  let [shown, wanted, limits] = [
    [],
    [],
    [
      [0, 0],
      [0, 0],
    ],
  ];
  let nearest = d3.quadtree();
  const coordinate = (p, side) => model.measure(p, "coord", side);
  const centre = () => [(panel.left + panel.right) / 2, (panel.top + panel.bottom) / 2];
  const holds = (p, edge = 0) =>
    p.x >= panel.left + edge &&
    p.x <= panel.right - edge &&
    p.y >= panel.top + edge &&
    p.y <= panel.bottom - edge;

  // Both scales have the same unit, and before any zoom they hold all of `limits`.
  function scales(width, height) {
    const spans = limits.map(([low, high]) => high - low);
    const unit = Math.max((1.2 * spans[0]) / width, (1.15 * spans[1]) / height) || 1 / width;
    const around = (side, size) =>
      [-0.5, 0.5].map((end) => d3.mean(limits[side]) + end * unit * size);
    const zoomed = d3.zoomTransform(svg.node());
    return [
      zoomed.rescaleX(d3.scaleLinear(around(0, width), [panel.left, panel.right])),
      zoomed.rescaleY(d3.scaleLinear(around(1, height), [panel.bottom, panel.top])),
    ];
  }

  function drawFrame(x, y, width, height) {
    const { left, top, right, bottom } = panel;
    inner
      .attr("x", left)
      .attr("y", top)
      .attr("width", width)
      .attr("height", height)
      .attr("viewBox", `${left} ${top} ${width} ${height}`);
    const radius = x(1) - x(0);
    frame.attr(
      "d",
      [
        `M${left + 0.5},${top + 0.5}H${right - 0.5}V${bottom - 0.5}H${left + 0.5}Z`,
        `M${x(0)},${top}V${bottom}M${left},${y(0)}H${right}`,
        state.arrows ? `M${x(-1)},${y(0)}a${radius},${radius} 0 1 0 0,-.01` : "",
      ].join(""),
    );
    xAxis.attr("transform", `translate(0,${bottom})`).call(d3.axisBottom(x).ticks(width / 90));
    yAxis.attr("transform", `translate(${left},0)`).call(d3.axisLeft(y).ticks(height / 60));
    svg.selectAll(".domain").remove();
    titles[0].attr("x", centre()[0]).attr("y", bottom + 30);
    titles[1].attr("transform", `translate(11,${centre()[1]}) rotate(-90)`);
    titles.forEach((title, side) => title.text(model.axisTitle(side)));
  }

  function drawLabels() {
    const boxes = place(wanted, shown, panel, state.search.length > 0);
    const ink = (box) => d3.color(box.p.key.colour).darker(0.6).formatHex();
    for (const group of [halos, labels]) {
      group
        .selectAll("text")
        .data(boxes)
        .join("text")
        .attr("font-style", (box) => (box.p.set.extra ? "italic" : null))
        .attr("fill", group === labels ? ink : null)
        .selectAll("tspan")
        .data((box) => box.lines.map((text) => ({ box, text })))
        .join("tspan")
        .attr("x", ({ box }) => box.left)
        .attr("y", ({ box }, i) => box.top + FONT.ascent + i * FONT.line)
        .text(({ text }) => text);
    }
    leaders
      .selectAll("line")
      .data(boxes.filter((box) => box.leader))
      .join("line")
      .attr("x1", (box) => box.p.x)
      .attr("y1", (box) => box.p.y)
      .attr("x2", (box) => box.leader.x)
      .attr("y2", (box) => box.leader.y)
      .attr("stroke", ink)
      .attr("stroke-width", 0.6);
  }

  function draw() {
    const width = Math.max(50, holder.node().clientWidth - MARGIN.left - MARGIN.right);
    const height = Math.max(50, holder.node().clientHeight - MARGIN.top - MARGIN.bottom);
    const { left, top } = MARGIN;
    panel = { left, top, right: left + width, bottom: top + height };
    const [x, y] = scales(width, height);
    drawFrame(x, y, width, height);
    for (const p of shown) [p.x, p.y] = [x(coordinate(p, 0)), y(coordinate(p, 1))];
    nearest = d3.quadtree(
      shown.filter((p) => holds(p)),
      (p) => p.x,
      (p) => p.y,
    );
    dots
      .selectAll("path")
      .attr("transform", (p) => `translate(${p.x.toFixed(1)},${p.y.toFixed(1)})`);
    shafts
      .selectAll("line")
      .attr("x1", x(0))
      .attr("y1", y(0))
      .attr("x2", (p) => p.x)
      .attr("y2", (p) => p.y);
    drawLabels();
    actions.mark(state.pinned);
  }

  // The points to label, the most telling first. The numbers of rows in a crowd tell nothing.
  function worthLabels() {
    const crowded = shown.length > 300 || shown.some((p) => !p.set.rows);
    const isNoise = (p) =>
      p.set.rows && crowded && state.search.length === 0 && /^\d+$/.test(p.label);
    // A supplementary point has no contribution, and ranks with active ones near the mean.
    const merit = (p) => model.timesMean(p) ?? 0.5 + (model.cos2(p) ?? 0);
    const named = shown.filter((p) => p.label && model.isFound(p) && !isNoise(p));
    return d3.sort(
      named,
      (p) => +p.set.rows,
      (p) => -merit(p),
    );
  }

  function update(points) {
    // What is found lies on top, and rows lie under the rest.
    shown = d3.sort(
      points,
      (p) => +model.isFound(p),
      (p) => +!p.set.rows,
    );
    wanted = worthLabels();
    // Filters leave the scales alone.
    const visible = model.points.filter(model.isVisible);
    const always = state.arrows ? [-1, 1] : [0];
    limits = [0, 1].map((side) =>
      d3.extent(always.concat(visible.map((p) => coordinate(p, side)))),
    );
    const area = (p) => (!p.set.rows ? 50 : p.set.label.length > 500 ? 14 : 32);
    dots
      .selectAll("path")
      .data(shown)
      .join("path")
      .call(keys.paint, (p) => p.key, area)
      .attr("opacity", (p) => (!model.isFound(p) ? 0.12 : p.set.rows ? 0.75 : 1));
    shafts
      .selectAll("line")
      .data(state.arrows ? shown : [])
      .join("line")
      .attr("stroke", (p) => p.key.colour)
      .attr("opacity", (p) => (model.isFound(p) ? 0.6 : 0.1))
      .attr("stroke-dasharray", (p) => (p.set.extra ? "4 3" : null));
    draw();
  }

  function isInScrollingPage() {
    for (let node = holder.node(); node; node = node.parentElement) {
      const overflow = getComputedStyle(node).overflowY;
      const scrolls = node === document.scrollingElement || ["auto", "scroll"].includes(overflow);
      if (scrolls && node.scrollHeight > node.clientHeight + 1) return true;
    }
    return false;
  }

  // Where there is a page to scroll, the plain wheel and one finger belong to the page.
  function isForMap(event) {
    if (event.type === "touchstart") return event.touches.length > 1 || !isInScrollingPage();
    if (event.type !== "wheel") return !event.button;
    if (event.ctrlKey || event.metaKey || !isInScrollingPage()) return true;
    wheelHint.interrupt().style("opacity", 1).transition().delay(900).style("opacity", 0);
    return false;
  }

  // A pinch on a touchpad comes as small turns of the wheel with Ctrl, and a mouse's are large.
  function wheelStep(event) {
    const step = -event.deltaY * (event.deltaMode ? 0.05 : 0.002);
    return event.ctrlKey ? Math.max(-0.4, Math.min(0.4, 10 * step)) : step;
  }

  const zoom = d3
    .zoom()
    .scaleExtent([0.5, 500])
    .filter(isForMap)
    .wheelDelta(wheelStep)
    .touchable(true)
    .on("zoom", draw);
  function zoomBy(factor) {
    const p = state.pinned;
    svg.call(zoom.scaleBy, factor, p && holds(p) ? [p.x, p.y] : centre());
  }
  function moveBy(across, down) {
    const { k } = d3.zoomTransform(svg.node());
    svg.call(zoom.translateBy, across / k, down / k);
  }
  const reset = () => svg.call(zoom.transform, d3.zoomIdentity);
  const commands = {
    ArrowLeft: () => moveBy(40, 0),
    ArrowRight: () => moveBy(-40, 0),
    ArrowUp: () => moveBy(0, 40),
    ArrowDown: () => moveBy(0, -40),
    "+": () => zoomBy(1.5),
    "=": () => zoomBy(1.5),
    "-": () => zoomBy(1 / 1.5),
    0: reset,
    Enter: () => actions.pin(nearest.find(...centre())),
    Escape: () => actions.pin(null),
  };
  const under = (event) => nearest.find(...d3.pointer(event, svg.node()), 14);
  svg
    .call(zoom)
    .on("pointermove", (event) => actions.mark(under(event) ?? state.pinned))
    .on("pointerleave", () => actions.mark(state.pinned))
    .on("click", (event) => actions.pin(under(event)))
    .on("keydown", (event) => {
      if (!commands[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      commands[event.key]();
    });

  return {
    svg,
    update,
    draw,
    zoomBy,
    reset,
    holds,
    mark: (p) =>
      ring
        .attr("stroke", p ? INK : "none")
        .attr("cx", p?.x)
        .attr("cy", p?.y),
    // Moves a point to the centre, unless it is well inside the panel already.
    reveal(p) {
      if (!holds(p, 8)) moveBy(centre()[0] - p.x, centre()[1] - p.y);
    },
  };
};
