// Drawing into an SVG element. Colours come from the style sheet, so that dark mode needs no redraw.
"use strict";

window.Explorers ??= {};

Explorers.Plot = class {
  static WIDTH = 320;

  // x and y are [lowest, highest]; either axis has ticks if it is given a step.
  constructor(svg, { height, x, y, xStep, yStep, xLabel, yLabel, number, left = 44 }) {
    this.svg = svg;
    this.box = { left, right: Explorers.Plot.WIDTH - 14, top: 28, bottom: height - 40 };
    const { right, top, bottom } = this.box;
    this.x = (value) => left + ((value - x[0]) / (x[1] - x[0])) * (right - left);
    this.y = (value) => bottom - ((value - y[0]) / (y[1] - y[0])) * (bottom - top);
    svg.replaceChildren();
    svg.setAttribute("viewBox", `0 0 ${Explorers.Plot.WIDTH} ${height}`);

    for (const tick of this.ticks(x, xStep)) {
      this.add("path", "grid", { d: `M${this.x(tick)} ${top}V${bottom}` });
      this.text(this.x(tick), bottom + 16, number(tick, 0), "middle");
    }
    for (const tick of this.ticks(y, yStep)) {
      this.add("path", "grid", { d: `M${left} ${this.y(tick)}H${right}` });
      this.text(left - 6, this.y(tick) + 4, number(tick, 0), "end");
    }
    this.add("path", "axis", { d: `M${left} ${top}V${bottom}H${right}` });
    this.text((left + right) / 2, height - 6, xLabel, "middle");
    if (yLabel) {
      this.text(-(top + bottom) / 2, 12, yLabel, "middle").setAttribute("transform", "rotate(-90)");
    }
  }

  ticks([lowest, highest], step) {
    const ticks = [];
    for (let tick = Math.ceil(lowest / step) * step; tick <= highest; tick += step) ticks.push(tick);
    return step ? ticks : [];
  }

  add(tag, className, attributes) {
    const element = document.createElementNS(this.svg.namespaceURI, tag);
    for (const entry of Object.entries({ class: className, ...attributes })) {
      element.setAttribute(...entry);
    }
    return this.svg.appendChild(element);
  }

  text(x, y, content, anchor = "start") {
    const element = this.add("text", "label", { x, y, "text-anchor": anchor });
    element.textContent = content;
    return element;
  }

  // A circle, a square or a triangle, so that groups differ in more than colour.
  marker(x, y, series, size, extra = "") {
    const d = [
      `m${-size} 0a${size} ${size} 0 1 0 ${2 * size} 0a${size} ${size} 0 1 0 ${-2 * size} 0`,
      `m${-0.9 * size} ${-0.9 * size}h${1.8 * size}v${1.8 * size}h${-1.8 * size}z`,
      `m0 ${-1.2 * size}l${1.15 * size} ${2 * size}h${-2.3 * size}z`,
    ][series];
    this.add("path", `mark series-${series} ${extra}`, { d: `M${x} ${y}${d}` });
  }

  points(points, series, size = 3, extra = "") {
    for (const [x, y] of points) this.marker(this.x(x), this.y(y), series, size, extra);
  }

  line(points, series) {
    const corners = points.map(([x, y]) => `${this.x(x)},${this.y(y)}`).join(" ");
    this.add("polyline", `line series-${series}`, { points: corners });
  }

  rectangle([x0, x1], [y0, y1], className) {
    const [x, y] = [this.x(x0), this.y(y1)];
    this.add("rect", className, { x, y, width: this.x(x1) - x, height: this.y(y0) - y });
  }

  // One entry for each series, or with swatches, one for each of these classes of areas.
  legend(labels, swatches) {
    labels.forEach((label, position) => {
      const x = 8 + (position * (Explorers.Plot.WIDTH - 4)) / labels.length;
      if (swatches) this.add("rect", swatches[position], { x: x - 5, y: 6, width: 11, height: 11 });
      else this.marker(x, 12, position, 4);
      this.text(x + 9, 16, label);
    });
  }
};
