// The bar of buttons, and the options that fold away where room is short. `actions` are the
// explorer's: update(), zoomBy(factor), reset() and save(format).
(globalThis.correspond ??= {}).newControls = function (root, model, keys, actions) {
  "use strict";
  const { data, state } = model;
  const bar = root.append("div").attr("class", "cx-controls");
  const options = root.append("div").attr("class", "cx-controls cx-options");

  function button(name, text, help, press) {
    return bar
      .append("button")
      .attr("type", "button")
      .attr("name", name)
      .text(text)
      .attr("title", help)
      .on("click", press);
  }
  bar
    .append("input")
    .attr("type", "search")
    .attr("name", "search")
    .attr("placeholder", "Search")
    .attr("aria-label", "Search")
    .on("input", (event) => {
      model.searchFor(event.target.value);
      actions.update();
    });
  const fold = button("options", "Options", "Axes, colours and filters", () => {
    root.classed("cx-open", !root.classed("cx-open"));
    fold.attr("aria-expanded", root.classed("cx-open"));
  }).attr("aria-expanded", false);
  button("in", "+", "Zoom in", () => actions.zoomBy(1.5)).attr("aria-label", "Zoom in");
  button("out", "\u2212", "Zoom out", () => actions.zoomBy(1 / 1.5)).attr("aria-label", "Zoom out");
  button("reset", "Reset zoom", "Show the whole map", actions.reset);
  button("svg", "Save SVG", "Save the map as a drawing", () => actions.save("svg"));
  button("png", "Save PNG", "Save the map as an image", () => actions.save("png"));

  function labelled(title, name, tag) {
    const label = options.append("label");
    label.append("span").text(title);
    return [label, label.append(tag).attr("name", name)];
  }

  // `choices()` gives pairs of a text and a value. Returns a function that brings the list up to
  // date, and hides it if there is nothing to choose.
  function chooser(title, name, choices, chosen, choose) {
    const [label, select] = labelled(title, name, "select");
    select.on("change", (event) => {
      choose(choices()[event.target.selectedIndex][1]);
      actions.update();
    });
    return () => {
      const all = choices();
      label.attr("hidden", all.length > 1 ? null : "");
      select
        .selectAll("option")
        .data(all)
        .join("option")
        .text(([text]) => text);
      select.property(
        "selectedIndex",
        all.findIndex(([, value]) => value === chosen()),
      );
    };
  }

  const maps = [
    ["Points", false],
    ["Correlations", true],
  ].filter(([, arrows]) => data.sets.some((set) => set.arrows === arrows));
  const axes = data.titles.map((title, axis) => [title, axis]);
  const questions = [["All", null], ...model.questions.map((question) => [question, question])];
  const choosers = [
    chooser(
      "Map",
      "view",
      () => maps,
      () => state.arrows,
      (arrows) => {
        actions.reset();
        state.arrows = arrows;
      },
    ),
    ...["Across", "Up"].map((title, side) =>
      chooser(
        title,
        `axis${side + 1}`,
        () => axes,
        () => state.axes[side],
        (axis) => {
          actions.reset();
          // Choosing the other side's axis swaps the two.
          if (axis === state.axes[1 - side]) state.axes[1 - side] = state.axes[side];
          state.axes[side] = axis;
        },
      ),
    ),
    chooser(
      "Colour",
      "colour",
      () => keys.choices().map((by) => [by.title, by]),
      keys.colouring,
      (by) => {
        keys.choose(by);
        state.hidden.delete(by.set);
      },
    ),
    chooser(
      "Variable",
      "variable",
      () => (model.hasQuestions() && questions.length > 2 ? questions : []),
      () => state.question,
      (question) => (state.question = question),
    ),
  ];

  const [leastLabel, least] = labelled("Contribution at least", "least", "input");
  leastLabel.append("span").text("\u00d7 mean");
  least
    .attr("type", "number")
    .attr("min", 0)
    .attr("step", 0.5)
    .attr("placeholder", 0)
    .on("input", (event) => {
      state.least = +event.target.value || 0;
      actions.update();
    });

  const toggles = options
    .selectAll(".cx-toggle")
    .data(data.sets)
    .join("label")
    .attr("class", "cx-toggle");
  toggles
    .append("input")
    .attr("type", "checkbox")
    .attr("name", (set) => set.name)
    .on("change", (event, set) => {
      state.hidden[event.target.checked ? "delete" : "add"](set);
      actions.update();
    });
  toggles.append("span").text((set) => set.name);

  return {
    update() {
      for (const refresh of choosers) refresh();
      least.property("disabled", !model.hasContributions());
      toggles
        .attr("hidden", (set) => (set.arrows === state.arrows ? null : ""))
        .select("input")
        .property("checked", (set) => !state.hidden.has(set));
    },
  };
};
