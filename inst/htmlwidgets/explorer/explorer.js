// Puts together the explorer of explore() and report(), from the parts in the files beside this
// one. Users' text reaches the page through D3's text() alone, so it is never read as markup.
function correspondExplorer(element, data) {
  "use strict";
  const model = correspond.newModel(data);
  const keys = correspond.newKeys(model);
  const { state, show } = model;
  let legend;

  const root = d3.select(element).text("").append("div").attr("class", "cx");
  const controls = correspond.newControls(root, model, keys, {
    update,
    zoomBy: (factor) => map.zoomBy(factor),
    reset: () => map.reset(),
    save: (format) => correspond.saveMap(format, map.svg, legend, keys.paint),
  });
  const part = (parent, name) => parent.append("div").attr("class", `cx-${name}`);
  const body = part(root, "body");
  const [figure, list] = [part(body, "figure"), part(body, "list")];
  const [mapHolder, legendHolder] = [part(figure, "map"), part(figure, "legend")];
  const note = part(list, "note").attr("role", "status");
  const map = correspond.newMap(mapHolder, model, keys, { mark, pin: pinOnMap });
  const tip = correspond.newTip(mapHolder, model, keys);
  const table = correspond.newTable(list, model, { mark, visit, pin: pinInTable });

  // Shows one point on the map and in the table, or none.
  function mark(p) {
    map.mark(p);
    table.mark(p);
    tip(p && map.holds(p) ? p : null);
  }

  function visit(p) {
    map.reveal(p);
    mark(p);
  }

  // A pinned point stays marked, until it is chosen again.
  function pin(p) {
    state.pinned = p && p !== state.pinned ? p : null;
    table.showPin();
  }

  function pinOnMap(p) {
    pin(p);
    table.scrollToPin();
    mark(state.pinned);
  }

  function pinInTable(p) {
    pin(p);
    if (p) map.reveal(p);
    mark(p);
  }

  function drawLegend() {
    legendHolder.text("").append("strong").text(legend.title);
    const items = legendHolder
      .selectAll("span")
      .data(legend.keys)
      .join("span")
      .attr("class", "cx-key");
    items.append("svg").attr("viewBox", "-7 -7 14 14").append("path").call(keys.paint);
    items.append("span").text((key) => key.text);
  }

  // What the map leaves out, which a saved picture must say too.
  function omissions() {
    const sampled = model.visibleSets().filter((set) => set.label.length < set.size);
    return [
      model.least() > 0 && `Only points that contribute at least ${model.least()} \u00d7 the mean.`,
      ...sampled.map(
        (set) =>
          `${set.name}: a sample of ${show.count(set.label.length)} of ${show.count(set.size)}, ` +
          "with those that contribute most.",
      ),
    ]
      .filter(Boolean)
      .join(" ");
  }

  function noteText(found) {
    const visible = model.points.filter(model.isVisible).length;
    const elsewhere =
      state.search.length > 0 ? model.points.filter((p) => !model.isVisible(p)) : [];
    const otherSets = new Set(elsewhere.filter(model.isFound).map((p) => p.set.name));
    return [
      `${show.count(found.length)} of ${show.count(visible)} points.`,
      found.length > table.MOST_LINES && `The table lists the first ${table.MOST_LINES}.`,
      otherSets.size > 0 && `Also found, but not shown: ${[...otherSets].join(", ")}.`,
      legend.note,
      model.sides().length > 1 && "The table's contribution and cos2 are on both axes together.",
    ]
      .filter(Boolean)
      .join(" ");
  }

  function update() {
    const shown = model.filtered();
    const found = shown.filter(model.isFound);
    if (!shown.includes(state.pinned)) state.pinned = null;
    legend = { title: keys.colouring().title, keys: keys.assign(shown), note: omissions() };
    controls.update();
    drawLegend();
    note.text(noteText(found));
    table.update(found);
    map.update(shown);
  }

  // The layout follows the room that the explorer has, which need not be the window's.
  function chooseLayout() {
    const { clientWidth: width, clientHeight: height } = element;
    root
      .classed("cx-wide", width >= 1100)
      .classed("cx-small", width < 560 || height < 560)
      .classed("cx-short", height < 560);
  }

  chooseLayout();
  update();
  new ResizeObserver(chooseLayout).observe(element);
  new ResizeObserver(map.draw).observe(mapHolder.node());
}
