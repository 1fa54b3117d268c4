// The points of the explorer, what the user has chosen, and what follows from both. Nothing here
// touches the page. `data` comes from explored_data() in R.
(globalThis.correspond ??= {}).newModel = function (data) {
  "use strict";
  // Unicode does not split these into a plain letter and an accent.
  const SPELLINGS = {
    "\u00df": "ss",
    "\u00e6": "ae",
    "\u0153": "oe",
    "\u00f8": "o",
    "\u0142": "l",
    "\u0111": "d",
    "\u00f0": "d",
    "\u0131": "i",
    "\u0127": "h",
    "\u03c2": "\u03c3",
    "\u2019": "'",
  };
  const plain = (text) =>
    text
      .normalize("NFKD")
      .replace(/[\u0300-\u036f]/g, "")
      .toLowerCase()
      .replace(/[^ -~]/g, (letter) => SPELLINGS[letter] ?? letter);

  // A point is number `i` of its `set`. The table gives its `name`, and the map its `label`. In a
  // report most rows have neither. The map adds the point's place in pixels, `x` and `y`.
  function newPoint(set, i) {
    const question = set.question?.[i];
    const name = question ? `${question}: ${set.label[i]}` : set.label[i];
    return {
      set,
      i,
      question,
      name: name || "(anonymous)",
      label: set.shared?.[i] ? name : set.label[i],
      searched: plain(`${name} ${set.code?.[i] ?? ""}`),
    };
  }
  const points = data.sets.flatMap((set) => set.label.map((label, i) => newPoint(set, i)));
  const questions = [...new Set(points.map((p) => p.question).filter(Boolean))];
  const hasCategories = data.sets.some((set) => set.question && !set.extra);

  // There are two maps: that of points, and that of the `arrows` of numeric variables.
  const state = {
    axes: [...data.axes],
    arrows: data.sets.every((set) => set.arrows),
    // Categories are read first, unless there are clusters to see.
    hidden: new Set(data.sets.filter((set) => set.rows && hasCategories && !data.start)),
    question: null,
    search: [],
    least: 0,
    pinned: null,
  };
  const sets = () => data.sets.filter((set) => set.arrows === state.arrows);
  const visibleSets = () => sets().filter((set) => !state.hidden.has(set));
  const isVisible = (p) => p.set.arrows === state.arrows && !state.hidden.has(p.set);

  // A side is 0 for the axis that runs across and 1 for the one that runs up.
  const sides = () => (state.axes[0] === state.axes[1] ? [0] : [0, 1]);
  const measure = (p, name, side) => p.set[name]?.[state.axes[side]][p.i];
  const inertia = (side) => data.eigenvalues[state.axes[side]];
  const contribution = (p) =>
    p.set.contrib &&
    d3.sum(sides(), (s) => measure(p, "contrib", s) * inertia(s)) / (d3.sum(sides(), inertia) || 1);
  const timesMean = (p, percent = contribution(p)) => p.set.contrib && percent / p.set.mean;

  // A filter rests while the map has nothing that it could apply to, and then comes back.
  const hasQuestions = () => sets().some((set) => set.question);
  const hasContributions = () => visibleSets().some((set) => set.contrib);
  const least = () => (hasContributions() ? state.least : 0);
  function filtered() {
    const question = hasQuestions() && state.question;
    const lowest = least();
    return points.filter(
      (p) =>
        isVisible(p) &&
        (!question || p.set.rows || p.question === question) &&
        (lowest <= 0 || timesMean(p) >= lowest),
    );
  }

  const decimals = (digits) => (x) => (x == null ? "" : d3.format(`.${digits}f`)(x));
  return {
    data,
    points,
    questions,
    hasCategories,
    state,
    sets,
    visibleSets,
    isVisible,
    sides,
    measure,
    contribution,
    timesMean,
    hasQuestions,
    hasContributions,
    least,
    filtered,
    cos2: (p) => p.set.cos2 && d3.sum(sides(), (side) => measure(p, "cos2", side)),
    count: (p) => p.set.count?.[p.i],
    axisTitle: (side) => data.titles[state.axes[side]],
    axisName: (side) => data.titles[state.axes[side]].replace(/ \(.*/, ""),
    searchFor: (text) => (state.search = plain(text).split(/\s+/).filter(Boolean)),
    isFound: (p) => state.search.every((word) => p.searched.includes(word)),
    show: {
      coordinate: decimals(3),
      ratio: decimals(2),
      count: (x) => (x == null ? "" : d3.format(Math.abs(x) < 100 ? ",.3~r" : ",.0f")(x)),
      // One row in a million still has a contribution to show.
      percent: (x) => (x > 0 && x < 0.1 ? d3.format(x < 1e-6 ? ".0e" : ".2r")(x) : decimals(2)(x)),
    },
  };
};
