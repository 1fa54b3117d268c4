// The table of the points that are found. It is one tab stop, inside which the arrow keys move.
// `actions` are the explorer's: mark(point), visit(point) and pin(point).
(globalThis.correspond ??= {}).newTable = function (holder, model, actions) {
  "use strict";
  const MOST_LINES = 200;
  const { state, show } = model;
  const scroller = holder.append("div").attr("class", "cx-table").attr("tabindex", -1);
  const table = scroller
    .append("table")
    .attr("role", "grid")
    .attr("aria-label", "Points. Enter pins a line, or sorts by a heading.");
  const head = table.append("thead").append("tr");
  const body = table.append("tbody");
  const collator = new Intl.Collator([], { numeric: true });
  let found = [];
  let sort = { id: "ratio", down: true };

  // The sort goes by `id`, which stays when the axes change. A column without values is left out.
  function columns() {
    const column = (id, title, value, show, help) => ({ id, title, value, show, help });
    const together = "on the two axes together";
    const ratio = (p) => model.timesMean(p);
    function axis(side) {
      const coordinate = (p) => model.measure(p, "coord", side);
      return column(side, model.axisName(side), coordinate, show.coordinate);
    }
    return [
      column("name", "Point", (p) => p.name, String),
      ...model.sides().map(axis),
      column("ratio", "\u00d7 mean", ratio, show.ratio, "Contribution, in times the mean"),
      column("percent", "Contrib. %", model.contribution, show.percent, `Contribution ${together}`),
      column("cos2", "cos2", model.cos2, show.coordinate, `How well it is shown ${together}`),
      column("count", "Count", model.count, show.count),
      model.visibleSets().length > 1 && column("set", "Set", (p) => p.set.name, String),
    ].filter(
      (column) => column && (found.length === 0 || found.some((p) => column.value(p) != null)),
    );
  }

  // Points without a value come last, either way.
  function sorted(column, down) {
    const compare = column.show === String ? collator.compare : (a, b) => a - b;
    return found
      .map((p) => [column.value(p), p])
      .sort(([a], [b]) =>
        a == null || b == null ? (a == null) - (b == null) : (down ? -1 : 1) * compare(a, b),
      )
      .map(([, p]) => p);
  }

  function draw() {
    const all = columns();
    const chosen = all.find((column) => column.id === sort.id);
    // The choice comes back with its column. Meanwhile the names are in order.
    const [by, down] = chosen ? [chosen, sort.down] : [all[0], false];
    const lines = sorted(by, down).slice(0, MOST_LINES);
    if (state.pinned && !lines.includes(state.pinned)) lines.unshift(state.pinned);
    const isText = (column) => column.show === String;
    head
      .selectAll("th")
      .data(all)
      .join((enter) =>
        enter
          .append("th")
          .attr("scope", "col")
          .call((th) => th.append("button")),
      )
      .classed("cx-text", isText)
      .attr("aria-sort", (column) => (column !== by ? null : down ? "descending" : "ascending"))
      .select("button")
      .attr("type", "button")
      .attr("title", (column) => column.help)
      .text((column) => column.title)
      .on("click", (event, column) => {
        sort = { id: column.id, down: column === by ? !down : !isText(column) };
        draw();
        scroller.node().scrollTop = 0;
      });
    body
      .selectAll("tr")
      .data(lines)
      .join("tr")
      .on("pointerenter", (event, p) => actions.mark(p))
      .on("focus", (event, p) => actions.visit(p))
      .on("pointerleave blur", () => actions.mark(state.pinned))
      .on("click", (event, p) => actions.pin(p))
      .selectAll("td")
      .data((p) => all.map((column) => ({ column, p })))
      .join("td")
      .classed("cx-text", ({ column }) => isText(column))
      .text(({ column, p }) => column.show(column.value(p)));
    showPin();
    const focused = table.node().contains(document.activeElement) ? document.activeElement : null;
    setTabStop(focused ?? pinnedLine() ?? body.select("tr").node() ?? head.select("button").node());
  }

  const pinnedLine = () => body.select(".cx-pinned").node();
  function showPin() {
    body
      .selectAll("tr")
      .classed("cx-pinned", (p) => p === state.pinned)
      .attr("aria-selected", (p) => p === state.pinned);
  }
  function setTabStop(element) {
    table
      .selectAll("tbody tr, button")
      .attr("tabindex", (d, i, all) => (all[i] === element ? 0 : -1));
  }

  // The headings lie above the first line.
  function neighbour(element, key) {
    const [lines, headings] = [body.selectAll("tr").nodes(), head.selectAll("button").nodes()];
    const [line, heading] = [lines.indexOf(element), headings.indexOf(element)];
    if (heading >= 0) {
      const [ArrowLeft, ArrowRight] = [headings[heading - 1], headings[heading + 1]];
      return { ArrowLeft, ArrowRight, ArrowDown: lines[0] }[key];
    }
    return {
      ArrowUp: lines[line - 1] ?? head.select("[aria-sort] button").node(),
      ArrowDown: lines[line + 1] ?? element,
      Home: lines[0],
      End: lines.at(-1),
      PageUp: lines[line - 10] ?? lines[0],
      PageDown: lines[line + 10] ?? lines.at(-1),
    }[key];
  }

  table
    .on("focusin", (event) => setTabStop(event.target))
    .on("keydown", (event) => {
      const next = neighbour(event.target, event.key);
      const isLine = event.target.tagName === "TR";
      if (next) next.focus();
      else if (isLine && ["Enter", " "].includes(event.key))
        actions.pin(d3.select(event.target).datum());
      else if (event.key === "Escape") actions.pin(null);
      else return;
      event.preventDefault();
    });

  return {
    MOST_LINES,
    showPin,
    update(points) {
      found = points;
      draw();
    },
    mark: (p) => body.selectAll("tr").classed("cx-on", (line) => line === p),
    // For a point that was pinned on the map.
    scrollToPin() {
      draw();
      const line = pinnedLine();
      if (line) scroller.node().scrollTop = line.offsetTop - head.node().offsetHeight;
    },
  };
};
