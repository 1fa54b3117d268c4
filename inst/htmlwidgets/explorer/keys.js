// Colours and shapes. A point is drawn from its key, and the legend lists the keys of the points
// that are drawn, so the two cannot disagree.
(globalThis.correspond ??= {}).newKeys = function (model) {
  "use strict";
  const { data, state } = model;
  const [GREY, SLATE] = ["#9a9a9a", "#4b5563"];
  const SHAPES = [
    d3.symbolCircle,
    d3.symbolTriangle,
    d3.symbolSquare,
    d3.symbolDiamond,
    d3.symbolCross,
    d3.symbolStar,
    d3.symbolWye,
  ];
  const MOST_KEYS = SHAPES.length * data.palette.length;

  // `code` gives a point's place among the `levels`: null if that is missing, and undefined if the
  // colouring is not about such points.
  const newColouring = (title, levels, code) => ({ title, levels, code });
  function byName(title, levels, nameOf) {
    const codes = new Map(levels.map((level, code) => [level, code]));
    return newColouring(title, levels, (p) => codes.get(nameOf(p)));
  }
  const bySet = byName(
    "Set",
    data.sets.map((set) => set.name),
    (p) => p.set.name,
  );
  const byQuestion = byName("Variable", model.questions, (p) => p.question);
  const byGroup = byName("Group", data.groups ?? [], (p) => p.set.group?.[p.i]);
  const byRows = data.sets.flatMap((set) =>
    (set.groups ?? []).map((group) => ({
      ...newColouring(group.name, group.levels, (p) =>
        p.set === set ? group.codes[p.i] : undefined,
      ),
      set,
    })),
  );

  // The colourings that say something on the present map.
  function choices() {
    const points = model.points.filter((p) => p.set.arrows === state.arrows);
    return [bySet, byQuestion, byGroup, ...byRows].filter((colouring) =>
      points.some((p) => colouring.code(p) !== undefined),
    );
  }

  // Each of the two maps remembers its own.
  const chosen = new Map();
  function colouring() {
    if (!chosen.has(state.arrows)) {
      const hasActiveVariables = model.sets().some((set) => !set.rows && !set.extra);
      const preferred = [
        data.start && byRows[0],
        hasActiveVariables && byGroup,
        model.hasCategories && model.questions.length <= MOST_KEYS && byQuestion,
        bySet,
      ];
      const possible = choices();
      chosen.set(
        state.arrows,
        preferred.find((colouring) => possible.includes(colouring)),
      );
    }
    return chosen.get(state.arrows);
  }

  // Supplementary points are `hollow`. The legend is in order of `rank`.
  function keyOf(p, by) {
    const code = by.code(p);
    const key = (text, colour, shape, rank) => ({ text, colour, shape, rank, hollow: p.set.extra });
    if (code === undefined) {
      const place = model
        .sets()
        .filter((set) => !set.rows)
        .indexOf(p.set);
      const rank = MOST_KEYS + 2 + data.sets.indexOf(p.set);
      return key(p.set.name, p.set.rows ? GREY : SLATE, SHAPES[(place + 1) % SHAPES.length], rank);
    }
    if (code === null) return key("(missing)", GREY, SHAPES[0], MOST_KEYS + 1);
    if (code >= MOST_KEYS) return key("All others", GREY, SHAPES[2], MOST_KEYS);
    const colours = data.palette.length;
    return key(
      by.levels[code],
      data.palette[code % colours],
      SHAPES[Math.floor(code / colours)],
      code,
    );
  }

  return {
    choices,
    colouring,
    choose: (by) => chosen.set(state.arrows, by),

    // Gives each point its `key`, and returns the different keys.
    assign(points) {
      const by = colouring();
      const keys = new Map();
      for (const p of points) {
        p.key = keyOf(p, by);
        keys.set(2 * p.key.rank + p.key.hollow, p.key);
      }
      return d3.sort(keys, ([order]) => order).map(([, key]) => key);
    },

    // Draws a selection of SVG paths. `key` and `area` are functions of a path's datum.
    paint(paths, key = (datum) => datum, area = () => 50) {
      paths
        .attr("d", (d) => d3.symbol(key(d).shape, area(d))())
        .attr("fill", (d) => (key(d).hollow ? "#fff" : key(d).colour))
        .attr("stroke", (d) => (key(d).hollow ? key(d).colour : null))
        .attr("stroke-width", (d) => (key(d).hollow ? 1.5 : null));
    },
  };
};
