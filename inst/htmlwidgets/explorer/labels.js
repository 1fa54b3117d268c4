// Wraps the labels of the map and finds them places. All lengths are in pixels.
(globalThis.correspond ??= {}).labels = (function () {
  "use strict";
  const FONT = { family: "Helvetica, Arial, sans-serif", size: 12, line: 14, ascent: 11 };
  const MOST_LINES = 4;
  const MOST_TRIED = 300;
  const DOT_RADIUS = 6;
  const GAPS = [7, 18, 32, 46];
  const FAR_GAPS = [70, 110, 160];
  // Eighths of a turn from the right: beside the point first, then above and below it.
  const TURNS = [0, 4, 6, 2, 7, 5, 1, 3];
  const ruler = document.createElement("canvas").getContext("2d");
  ruler.font = `${FONT.size}px ${FONT.family}`;
  const widthOf = (text) => ruler.measureText(text).width;

  const wordsOf = (text) => text.replace(/[\s_/-]+|\.(?!\d)\s*/g, "$&\n").split("\n");

  // Lines end at a space or after punctuation, and inside a word only if it fills a line.
  function wrap(text, width) {
    const words = wordsOf(text).flatMap((word) => (widthOf(word) > width ? [...word] : [word]));
    const lines = [""];
    for (const word of words) {
      const last = lines.length - 1;
      if (lines[last] && widthOf((lines[last] + word).trimEnd()) > width) lines.push(word);
      else lines[last] += word;
    }
    return lines.map((line) => line.trim());
  }

  // A very long label loses its middle: a question is at its start, and the answer at its end.
  function labelLines(text, width) {
    const lines = wrap(text, width);
    return lines.length <= MOST_LINES ? lines : [lines[0], `${lines[1]}\u2026`, ...lines.slice(-2)];
  }

  const overlap = (a, b) =>
    a.left < b.right + 2 && b.left < a.right + 2 && a.top < b.bottom && b.top < a.bottom;
  const within = (box, panel) =>
    box.left > panel.left &&
    box.right < panel.right &&
    box.top > panel.top &&
    box.bottom < panel.bottom;
  const spot = (x, y, half = 0) => ({
    left: x - half,
    right: x + half,
    top: y - half,
    bottom: y + half,
  });

  // Whether a box comes within `distance` of any point of a quadtree.
  function nearsDot(box, dots, distance) {
    const near = (left, top, right, bottom) =>
      Math.hypot(
        Math.max(box.left - right, left - box.right, 0),
        Math.max(box.top - bottom, top - box.bottom, 0),
      ) < distance;
    let found = false;
    dots.visit((node, ...bounds) => {
      if (!node.length) found ||= near(node.data.x, node.data.y, node.data.x, node.data.y);
      return found || !near(...bounds);
    });
    return found;
  }

  // A leader as a row of spots, from the edge of its dot.
  function leaderSpots(p, end) {
    const length = Math.hypot(end.x - p.x, end.y - p.y);
    return d3
      .range(DOT_RADIUS + 2, length, 6)
      .map((at) => spot(p.x + ((end.x - p.x) * at) / length, p.y + ((end.y - p.y) * at) / length));
  }

  // A label has a wide shape, and a narrow one if that keeps its words whole.
  function shapesOf(p, widest) {
    if (p.wrapped?.widest !== widest) {
      const wide = labelLines(p.label, widest);
      const narrow = wrap(p.label, Math.max(widest / 2, d3.max(wordsOf(p.label), widthOf)));
      const isOther = narrow.length > wide.length && narrow.length <= MOST_LINES;
      const shapes = (isOther ? [wide, narrow] : [wide]).map((lines) => ({
        lines,
        width: d3.max(lines, widthOf),
        height: lines.length * FONT.line,
      }));
      p.wrapped = { widest, shapes };
    }
    return p.wrapped.shapes;
  }

  // The boxes around a point, nearest first. One that is not beside the point has a `leader`: the
  // end of a line that joins them.
  function* boxesAround(p, shapes, gaps, panel) {
    for (const [gap, { lines, width, height }, turn] of d3.cross(gaps, shapes, TURNS)) {
      const [across, down] = [Math.cos((turn * Math.PI) / 4), Math.sin((turn * Math.PI) / 4)];
      const end = { x: p.x + gap * across, y: p.y + gap * down };
      let left = end.x + ((Math.round(across) - 1) * width) / 2;
      // Straight above or below its point, a label can slide in from the edge.
      if (Math.round(across) === 0) {
        left = Math.max(panel.left + 2, Math.min(left, panel.right - width - 2));
      }
      const top = end.y + ((Math.round(down) - 1) * height) / 2;
      const leader = gap > GAPS[0] ? end : null;
      yield { p, lines, left, top, right: left + width, bottom: top + height, leader };
    }
  }

  // The `wanted` points take the free places in their order, so zooming makes room for more. No
  // label hides one of the `dots`, unless they are a crowd. With `insist`, a label goes as far as
  // it must, and in the end over other dots.
  function place(wanted, dots, panel, insist) {
    const area = (panel.right - panel.left) * (panel.bottom - panel.top);
    const inPanel = (p) => within(spot(p.x, p.y), panel);
    const [rows, others] = [true, false].map((isRow) =>
      dots.filter((p) => p.set.rows === isRow && inPanel(p)),
    );
    const kept = [rows.length < area / 1000 ? rows : [], others.length < area / 300 ? others : []];
    const tree = d3.quadtree(
      kept.flat(),
      (p) => p.x,
      (p) => p.y,
    );
    const widest = Math.min(160, 0.4 * (panel.right - panel.left));
    const [placed, taken] = [[], []];
    let room = (insist ? 0.6 : 0.3) * area;

    function find(p, gaps, mayHide) {
      for (const box of boxesAround(p, shapesOf(p, widest), gaps, panel)) {
        const spots = box.leader ? leaderSpots(p, box.leader) : [];
        const isTaken = (part) => taken.some((other) => overlap(part, other));
        if (!within(box, panel) || isTaken(box) || spots.some(isTaken)) continue;
        // A label at the end of a leader must not seem to name another dot.
        const misleads =
          nearsDot(box, tree, box.leader ? DOT_RADIUS + 3 : DOT_RADIUS) ||
          spots.some((part) => nearsDot(part, tree, DOT_RADIUS - 2));
        if (misleads && !mayHide) continue;
        taken.push(box, ...spots);
        return box;
      }
    }
    const gaps = insist ? [...GAPS, ...FAR_GAPS] : GAPS;
    for (const p of wanted.filter(inPanel).slice(0, MOST_TRIED)) {
      const box = room > 0 && (find(p, gaps, false) ?? (insist && find(p, gaps, true)));
      if (!box) continue;
      placed.push(box);
      room -= (box.right - box.left) * (box.bottom - box.top);
    }
    return placed;
  }

  return { FONT, widthOf, wrap, place };
})();
