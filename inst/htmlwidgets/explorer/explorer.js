// The map, controls and table of explore(). `data` comes from explored_data() in R. Users' text
// reaches the page through D3's text() alone, so it is never read as markup.
function correspondExplorer(element, data) {
  "use strict";
  const MARGIN = { top: 6, right: 8, bottom: 36, left: 48 };
  const MOST_LINES = 200;
  const MOST_LABELS = 150;
  const GREY = "#8c8c8c";
  const fixed = (x, digits) => (x == null ? "" : d3.format(`.${digits}f`)(x));
  const counted = (x) => (x == null ? "" : d3.format(Math.abs(x) < 100 ? ",.3~r" : ",.0f")(x));
  const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

  const points = data.sets.flatMap((set) =>
    set.label.map((label, i) => {
      const question = set.question?.[i];
      const name = question ? `${question}: ${label}` : label;
      const short = set.short?.[i] ?? label;
      // In a report most rows have no label.
      return { set, i, question, name: name || "(anonymous)", short, text: plain(`${name} ${short}`) };
    }),
  );
  const groupings = data.sets.flatMap((set) => (set.groups ?? []).map((g) => ({ ...g, set })));
  const questions = [...new Set(points.map((p) => p.question).filter(Boolean))];
  const hasArrows = data.sets.some((set) => set.arrows);
  const hasPoints = data.sets.some((set) => !set.arrows);
  const hasCategories = data.sets.some((set) => set.question && !set.extra);
  const state = {
    axes: [...data.axes],
    arrows: !hasPoints,
    // Categories are read first, unless there are clusters to see.
    hidden: new Set(data.sets.filter((set) => set.rows && hasCategories && !data.start)),
    colour: data.start && groupings[0] ? groupings[0] : hasCategories ? "question" : "set",
    question: null,
    search: "",
    least: 0,
    sort: { column: "Contribution %", down: true },
    pinned: null,
    zoom: d3.zoomIdentity,
  };

  // Measures on the chosen plane.
  const on = (p, measure, side) => p.set[measure]?.[state.axes[side]][p.i];
  const sides = () => (state.axes[0] === state.axes[1] ? [0] : [0, 1]);
  const inertia = (side) => data.eigenvalues[state.axes[side]];
  const contribution = (p) =>
    p.set.contrib &&
    d3.sum(sides(), (s) => on(p, "contrib", s) * inertia(s)) / (d3.sum(sides(), inertia) || 1);
  const cos2 = (p) => p.set.cos2 && d3.sum(sides(), (s) => on(p, "cos2", s));
  const count = (p) => p.set.count?.[p.i];
  const axisName = (side) => data.titles[state.axes[side]].replace(/ \(.*/, "");
  const columns = () => [
    { title: "Point", value: (p) => p.name, show: String },
    { title: "Set", value: (p) => p.set.name, show: String },
    { title: "Count", value: count, show: counted },
    ...sides().map((s) => ({
      title: axisName(s),
      value: (p) => on(p, "coord", s),
      show: (x) => fixed(x, 3),
    })),
    { title: "Contribution %", value: contribution, show: (x) => fixed(x, 2) },
    { title: "cos2", value: cos2, show: (x) => fixed(x, 3) },
  ];

  const inView = (p) => p.set.arrows === state.arrows && !state.hidden.has(p.set);
  const passes = (p) =>
    inView(p) &&
    (!state.question || p.set.rows || p.question === state.question) &&
    (!p.set.contrib || contribution(p) >= state.least);
  const isFound = (p) => p.text.includes(state.search);

  // The key of a point's colour, or nothing for grey.
  function colourKey(p) {
    const by = state.colour;
    if (by === "set") return p.set.name;
    if (by === "question") return p.question ?? (p.set.rows ? undefined : p.set.name);
    return p.set === by.set ? by.levels[by.codes[p.i]] : undefined;
  }

  const root = d3.select(element).text("").append("div").attr("class", "cx");
  const controls = root.append("div").attr("class", "cx-controls");
  const toggles = root.append("div").attr("class", "cx-controls");
  const map = root.append("div").attr("class", "cx-map");
  const legend = root.append("div").attr("class", "cx-legend");
  const note = root.append("div").attr("class", "cx-note").attr("role", "status");
  const scroller = root.append("div").attr("class", "cx-table");
  const table = scroller.append("table");
  const head = table.append("thead").append("tr");
  const body = table.append("tbody");
  const svg = map.append("svg").attr("role", "img").attr("aria-label", "Factor map");
  const tip = map.append("div").attr("class", "cx-tip").attr("hidden", "");
  const [xAxis, yAxis] = [svg.append("g"), svg.append("g")];
  const titles = [0, 1].map(() => svg.append("text").attr("text-anchor", "middle"));
  const panel = svg.append("svg").attr("class", "cx-panel").attr("x", MARGIN.left).attr("y", MARGIN.top);
  const frame = panel.append("path").attr("fill", "none").attr("stroke", "#afb8c1");
  const [shafts, dots] = [panel.append("g"), panel.append("g")];
  const labels = panel.append("g").attr("class", "cx-labels");
  const ring = panel.append("circle").attr("class", "cx-ring").attr("r", 8).attr("fill", "none");
  const ruler = document.createElement("canvas").getContext("2d");
  ruler.font = `12px ${getComputedStyle(root.node()).fontFamily}`;

  function control(title, name, tag) {
    const label = controls.append("label");
    label.append("span").text(title);
    return label.append(tag).attr("name", name);
  }

  // `choices` are pairs of a text and a value.
  function chooser(title, name, choices, chosen, change) {
    const select = control(title, name, "select");
    select.selectAll("option").data(choices).join("option").text((choice) => choice[0]);
    select.property("selectedIndex", choices.findIndex((choice) => choice[1] === chosen));
    select.on("change", function () {
      change(choices[this.selectedIndex][1]);
      update();
    });
  }

  function resetZoom() {
    svg.call(zoom.transform, d3.zoomIdentity);
  }

  function addControls() {
    if (hasArrows && hasPoints) {
      chooser("Map", "view", [["Points", false], ["Correlations", true]], false, (arrows) => {
        state.arrows = arrows;
        resetZoom();
      });
    }
    ["Across", "Up"].forEach((title, side) => {
      const choices = data.titles.map((text, axis) => [text, axis]);
      chooser(title, `axis${side + 1}`, choices, state.axes[side], (axis) => {
        state.axes[side] = axis;
        resetZoom();
      });
    });
    const colours = [["Set", "set"], ...(questions.length ? [["Variable", "question"]] : [])];
    colours.push(...groupings.map((g) => [g.name, g]));
    chooser("Colour", "colour", colours, state.colour, (by) => {
      state.colour = by;
      state.hidden.delete(by.set);
    });
    if (questions.length > 1) {
      const choices = [["All", null], ...questions.map((question) => [question, question])];
      chooser("Variable", "variable", choices, null, (question) => (state.question = question));
    }
    control("Contribution from", "least", "input")
      .attr("type", "number").attr("min", 0).attr("step", 0.5).attr("value", 0).style("width", "4em")
      .on("input", function () {
        state.least = +this.value || 0;
        update();
      });
    control("Search", "search", "input").attr("type", "search").on("input", function () {
      state.search = plain(this.value.trim());
      update();
    });
    controls.append("button").attr("type", "button").attr("name", "reset").text("Reset zoom")
      .on("click", resetZoom);
  }

  function drawToggles() {
    const sets = data.sets.filter((set) => set.arrows === state.arrows);
    const boxes = toggles.selectAll("label").data(sets, (set) => set.name).join((enter) => {
      const label = enter.append("label");
      label.append("input").attr("type", "checkbox").attr("name", (set) => set.name)
        .on("change", function (event, set) {
          state.hidden[this.checked ? "delete" : "add"](set);
          update();
        });
      label.append("span").text((set) => set.name);
      return label;
    });
    boxes.select("input").property("checked", (set) => !state.hidden.has(set));
  }

  let shown = [];
  let ranked = [];
  let colourOf = () => GREY;
  let nearest = d3.quadtree();

  // Scales of equal units that hold the origin and every point of the visible sets.
  function scales(width, height) {
    const all = points.filter(inView);
    const ends = [0, 1].map((side) =>
      d3.extent([0, ...(state.arrows ? [-1, 1] : [])].concat(all.map((p) => on(p, "coord", side)))),
    );
    const spans = ends.map(([low, high]) => high - low);
    const unit = Math.max((1.2 * spans[0]) / width, (1.1 * spans[1]) / height) || 1 / width;
    const around = (side, size) => [-0.5, 0.5].map((end) => d3.mean(ends[side]) + end * unit * size);
    return [
      state.zoom.rescaleX(d3.scaleLinear(around(0, width), [0, width])),
      state.zoom.rescaleY(d3.scaleLinear(around(1, height), [height, 0])),
    ];
  }

  function drawFrame(x, y, width, height) {
    panel.attr("width", width).attr("height", height);
    const radius = state.arrows ? x(1) - x(0) : 0;
    frame.attr("d", `M.5,.5H${width - 0.5}V${height - 0.5}H.5Z M${x(0)},0V${height} M0,${y(0)}H${width}
      M${x(0) - radius},${y(0)}a${radius},${radius} 0 1 0 0,-.01`);
    xAxis.attr("transform", `translate(${MARGIN.left},${MARGIN.top + height})`)
      .call(d3.axisBottom(x).ticks(width / 90));
    yAxis.attr("transform", `translate(${MARGIN.left},${MARGIN.top})`)
      .call(d3.axisLeft(y).ticks(height / 70));
    svg.selectAll(".domain").remove();
    titles[0].attr("x", MARGIN.left + width / 2).attr("y", MARGIN.top + height + 33);
    titles[1].attr("transform", `translate(12,${MARGIN.top + height / 2}) rotate(-90)`);
    titles.forEach((title, side) => title.text(data.titles[state.axes[side]]));
  }

  // The points that matter most take the free places beside them. Zooming makes room for more.
  function placeLabels(width, height) {
    const boxes = [];
    const apart = (a, b) => a.x + a.w < b.x || b.x + b.w < a.x || Math.abs(a.y - b.y) > 13;
    // A label's halo would hide a point under it, which matters unless the point is one of a crowd.
    const marked = shown.filter((p) => !p.set.rows);
    const spared = marked.length <= 2 * MOST_LABELS ? marked : [];
    const hides = (b, p) => p !== b.p && p.x > b.x - 3 && p.x < b.x + b.w + 3 && Math.abs(p.y - b.y + 4) < 8;
    for (const p of ranked) {
      if (boxes.length === MOST_LABELS) break;
      if (p.x < 0 || p.x > width || p.y < 0 || p.y > height) continue;
      const w = (p.width ??= ruler.measureText(p.short).width);
      const box = [[6, 4], [-6 - w, 4], [-w / 2, -7], [-w / 2, 16], [3, -6], [-3 - w, -6], [3, 15], [-3 - w, 15]]
        .map(([dx, dy]) => ({ p, w, x: p.x + dx, y: p.y + dy }))
        .find((b) => b.x > 0 && b.x + w < width && b.y > 11 && b.y < height - 2 &&
          boxes.every((other) => apart(b, other)) && !spared.some((other) => hides(b, other)));
      if (box) boxes.push(box);
    }
    return boxes;
  }

  function drawMap() {
    const width = Math.max(50, map.node().clientWidth - MARGIN.left - MARGIN.right);
    const height = Math.max(50, map.node().clientHeight - MARGIN.top - MARGIN.bottom);
    zoom.extent([[0, 0], [width, height]]);
    const [x, y] = scales(width, height);
    drawFrame(x, y, width, height);
    for (const p of shown) [p.x, p.y] = [x(on(p, "coord", 0)), y(on(p, "coord", 1))];
    nearest = d3.quadtree(shown, (p) => p.x, (p) => p.y);
    dots.selectAll("circle").attr("cx", (p) => p.x).attr("cy", (p) => p.y);
    shafts.selectAll("line").data(state.arrows ? shown : []).join("line")
      .attr("x1", x(0)).attr("y1", y(0)).attr("x2", (p) => p.x).attr("y2", (p) => p.y)
      .attr("stroke", colourOf).attr("opacity", (p) => (isFound(p) ? 0.7 : 0.1))
      .attr("stroke-dasharray", (p) => (p.set.extra ? "4 3" : null));
    labels.selectAll("text").data(placeLabels(width, height)).join("text")
      .attr("x", (b) => b.x).attr("y", (b) => b.y).text((b) => b.p.short)
      .attr("fill", (b) => d3.color(colourOf(b.p)).darker(0.6))
      .attr("font-style", (b) => (b.p.set.extra ? "italic" : null));
    point(state.pinned);
  }

  // Marks one point on the map and in the table, or none.
  function point(p) {
    body.selectAll("tr").classed("cx-on", (line) => line === p);
    ring.attr("stroke", p ? "#1f2328" : "none");
    tip.attr("hidden", p ? null : "");
    if (!p) return;
    ring.attr("cx", p.x).attr("cy", p.y);
    const lines = columns().slice(2).filter((column) => column.value(p) != null)
      .map((column) => `${column.title}: ${column.show(column.value(p))}`);
    const group = typeof state.colour === "object" ? colourKey(p) : undefined;
    tip.selectAll("div")
      .data([p.name, p.set.name, ...(group ? [`${state.colour.name}: ${group}`] : []), ...lines])
      .join("div").text(String);
    const [box, room] = [tip.node(), map.node()];
    const left = p.x + MARGIN.left + 14;
    const flipped = left + box.offsetWidth > room.clientWidth ? left - 28 - box.offsetWidth : left;
    tip.style("left", `${Math.max(0, flipped)}px`)
      .style("top", `${Math.max(0, Math.min(p.y, room.clientHeight - box.offsetHeight))}px`);
  }

  function pin(p) {
    state.pinned = p === state.pinned ? null : p;
    drawTable();
    point(state.pinned);
    const line = body.select(".cx-on").node();
    if (line) scroller.node().scrollTop = line.offsetTop - 2 * line.offsetHeight;
  }

  function drawTable() {
    const all = columns();
    const sorted = all.find((column) => column.title === state.sort.column) ?? all[0];
    const order = (a, b) => (typeof a === "string" ? a.localeCompare(b, [], { numeric: true }) : a - b);
    const found = shown.filter(isFound).map((p) => [sorted.value(p), p]).sort(([a], [b]) =>
      a == null || b == null ? (a == null) - (b == null) : (state.sort.down ? -1 : 1) * order(a, b),
    ).map((pair) => pair[1]);
    const lines = found.slice(0, MOST_LINES);
    if (state.pinned && !lines.includes(state.pinned)) lines.unshift(state.pinned);
    const direction = state.sort.down ? "descending" : "ascending";
    head.selectAll("th").data(all).join((enter) => enter.append("th").call((th) => th.append("button")))
      .attr("aria-sort", (column) => (column === sorted ? direction : null))
      .select("button").attr("type", "button").text((column) => column.title)
      .on("click", (event, column) => {
        const down = column === sorted ? !state.sort.down : column.show !== String;
        state.sort = { column: column.title, down };
        drawTable();
        point(state.pinned);
      });
    body.selectAll("tr").data(lines).join("tr").attr("tabindex", 0)
      .on("pointerenter focus", (event, p) => point(p))
      .on("pointerleave blur", () => point(state.pinned))
      .on("click", (event, p) => point((state.pinned = p === state.pinned ? null : p)))
      .selectAll("td").data((p) => all.map((column) => column.show(column.value(p))))
      .join("td").text(String);
    const sampled = data.sets.filter((set) => inView({ set }) && set.label.length < set.size);
    note.text([
      `${counted(found.length)} of ${counted(points.filter(inView).length)} points.`,
      found.length > MOST_LINES ? `The table lists the first ${MOST_LINES}.` : "",
      ...sampled.map((set) => `${set.name}: a sample of ${counted(set.label.length)} of
        ${counted(set.size)}, with those that contribute most.`),
      "Contribution and cos2 are on the two axes together.",
    ].join(" "));
  }

  function update() {
    shown = d3.sort(points.filter(passes), (p) => !p.set.rows);
    if (!shown.includes(state.pinned)) state.pinned = null;
    // Filtering must not change the colours.
    const keys = state.colour.levels ?? [...new Set(points.filter(inView).map(colourKey))];
    const colours = d3.scaleOrdinal(keys.filter(Boolean), data.palette).unknown(GREY);
    colourOf = (p) => colours(colourKey(p));
    const crowded = shown.some((p) => !p.set.rows) || shown.length > 300;
    ranked = d3.sort(
      shown.filter((p) => p.short && isFound(p) && (state.search || !p.set.rows || !crowded || !/^\d+$/.test(p.short))),
      (p) => +p.set.rows, (p) => +p.set.extra, (p) => -(contribution(p) ?? cos2(p) ?? 0),
    ).slice(0, 1000);
    dots.selectAll("circle").data(shown).join("circle")
      .attr("r", (p) => (p.set.rows ? (p.set.label.length > 500 ? 2 : 3) : 4))
      .attr("fill", (p) => (p.set.extra ? "#fff" : colourOf(p)))
      .attr("stroke", (p) => (p.set.extra ? colourOf(p) : null)).attr("stroke-width", 1.5)
      .attr("opacity", (p) => (!isFound(p) ? 0.1 : p.set.rows ? 0.6 : 1));
    const used = new Set(shown.map(colourKey));
    legend.selectAll("span").data(colours.domain().filter((key) => used.has(key))).join("span")
      .attr("class", "cx-key").style("--colour", colours).text(String);
    drawToggles();
    drawTable();
    drawMap();
  }

  const under = (event) => {
    const [x, y] = d3.pointer(event, svg.node());
    return nearest.find(x - MARGIN.left, y - MARGIN.top, 14);
  };
  const zoom = d3.zoom().scaleExtent([0.5, 500]).on("zoom", (event) => {
    // The gesture is measured on the whole drawing, and the scales on the panel.
    const { k, x, y } = event.transform;
    state.zoom = d3.zoomIdentity.translate(x + (k - 1) * MARGIN.left, y + (k - 1) * MARGIN.top).scale(k);
    drawMap();
  });
  svg.call(zoom)
    .on("pointermove", (event) => point(under(event) ?? state.pinned))
    .on("pointerleave", () => point(state.pinned))
    .on("click", (event) => pin(under(event) ?? null));
  addControls();
  update();
  new ResizeObserver(drawMap).observe(map.node());
}
