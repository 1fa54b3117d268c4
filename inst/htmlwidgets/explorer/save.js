// Saves the map as it stands, with its legend, as an SVG or PNG file.
(globalThis.correspond ??= {}).saveMap = (function () {
  "use strict";
  const EDGE = 10;
  const PNG_SCALE = 3;

  // Sets the legend in lines under the map, with every key whole. Returns its height.
  function drawLegend(group, legend, width, paint) {
    const { FONT, widthOf, wrap } = correspond.labels;
    const pen = { x: 0, y: 0, lines: 1 };
    function newLine() {
      Object.assign(pen, { x: 0, y: pen.y + pen.lines * FONT.line + 3, lines: 1 });
    }
    function write(text, indent = 0) {
      const lines = wrap(text, width - indent);
      const size = indent + d3.max(lines, widthOf);
      if (pen.x > 0 && pen.x + size > width) newLine();
      const item = group.append("g").attr("transform", `translate(${pen.x},${pen.y})`);
      item
        .append("text")
        .selectAll("tspan")
        .data(lines)
        .join("tspan")
        .text(String)
        .attr("x", indent)
        .attr("y", (line, i) => FONT.ascent + i * FONT.line);
      pen.x += size + 14;
      pen.lines = Math.max(pen.lines, lines.length);
      return item;
    }
    write(legend.title).attr("font-weight", "bold");
    newLine();
    for (const key of legend.keys) {
      write(key.text, 15).append("path").datum(key).call(paint).attr("transform", "translate(6,7)");
    }
    newLine();
    if (legend.note) {
      write(legend.note).attr("fill", "#57606a");
      newLine();
    }
    return pen.y;
  }

  function picture(svg, legend, paint) {
    const [mapWidth, mapHeight] = [svg.node().clientWidth, svg.node().clientHeight];
    const copy = d3.select(svg.node().cloneNode(true));
    for (const name of ["style", "tabindex", "role", "aria-label"]) copy.attr(name, null);
    const under = copy
      .append("g")
      .attr("class", "cx-legend")
      .attr("fill", "#1f2328")
      .attr("transform", `translate(0,${mapHeight + 6})`);
    const width = mapWidth + 2 * EDGE;
    const height = mapHeight + 6 + drawLegend(under, legend, mapWidth, paint) + 2 * EDGE;
    copy
      .attr("width", width)
      .attr("height", height)
      .attr("viewBox", [-EDGE, -EDGE, width, height].join(" "));
    copy
      .insert("rect", ":first-child")
      .attr("x", -EDGE)
      .attr("y", -EDGE)
      .attr("width", width)
      .attr("height", height)
      .attr("fill", "#fff");
    return { width, height, text: new XMLSerializer().serializeToString(copy.node()) };
  }

  async function asPng({ width, height, text }) {
    const image = new Image();
    image.src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(text)}`;
    await image.decode();
    const canvas = document.createElement("canvas");
    [canvas.width, canvas.height] = [PNG_SCALE * width, PNG_SCALE * height];
    canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
    return new Promise((resolve) => canvas.toBlob(resolve, "image/png"));
  }

  // `legend` has a `title`, `keys` and a `note`, and `paint` draws a key's symbol.
  return async function (format, svg, legend, paint) {
    const drawn = picture(svg, legend, paint);
    const file =
      format === "png" ? await asPng(drawn) : new Blob([drawn.text], { type: "image/svg+xml" });
    const address = URL.createObjectURL(file);
    d3.create("a").attr("href", address).attr("download", `map.${format}`).node().click();
    setTimeout(() => URL.revokeObjectURL(address), 60000);
  };
})();
