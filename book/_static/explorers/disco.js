"use strict";

Explorers.start("disco", ({ shift, ratio, index }, { sample, words, plot }) => {
  const { disco, manova } = Explorers.statistics;
  const [first, second] = sample.noise;
  const groups = [first, second.map(([u, v]) => [shift + ratio * u, ratio * v])];

  const points = groups.flat();
  const distances = points.map(([x, y]) => points.map(([u, v]) => Math.hypot(x - u, y - v) ** index));
  const observed = disco(distances, "0".repeat(first.length) + "1".repeat(second.length));
  const permuted = sample.permutations.map((labels) => disco(distances, labels).d);
  const asLarge = permuted.filter((d) => d >= observed.d).length;

  // The window is fixed, so that a wider group looks wider; it holds the widest setting.
  const reach = 4.2 * Math.max(...second.flat().map(Math.abs));
  const scatter = plot("groups", {
    height: 280, x: [-1.236 * reach, 1.236 * reach], y: [-reach, reach], xStep: 5, yStep: 5,
    xLabel: "y₁", yLabel: "y₂",
  });
  for (const i of [1, 0]) scatter.points(groups[i], i);
  scatter.legend([1, 2].map((i) => `${words.group} ${i}`));

  const [bins, widest] = [30, Math.max(3, 1.08 * Math.max(observed.d, ...permuted))];
  const counts = Array(bins).fill(0);
  for (const d of permuted) counts[Math.floor((d / widest) * bins)] += 1;
  const tallest = 1.1 * Math.max(...counts);
  const histogram = plot("permutations", {
    height: 140, x: [0, widest], y: [0, tallest], xStep: Math.ceil(widest / 7),
    yStep: 10 * Math.ceil(tallest / 30), xLabel: "D", yLabel: words.count,
  });
  counts.forEach((count, bin) => {
    const span = [(bin * widest) / bins, ((bin + 1) * widest) / bins];
    if (count) histogram.rectangle(span, [0, count], "area faint");
  });
  histogram.rectangle([observed.d - widest / 200, observed.d + widest / 200], [0, tallest], "area strong");
  histogram.legend([words.permuted, words.observed], ["area faint", "area strong"]);

  const { wilks } = manova(groups);
  return {
    ...observed,
    p_disco: (1 + asLarge) / (1 + permuted.length),
    wilks: wilks.statistic,
    f_wilks: wilks.f,
    p_wilks: wilks.p,
  };
});
