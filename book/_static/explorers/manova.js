"use strict";

Explorers.start("manova", ({ x2, y2, x3, y3, r, sd }, { sample, words, plot }) => {
  const means = [[0, 0], [x2, y2], [x3, y3]];
  const place = ([x, y]) => ([u, v]) => [x + sd * u, y + sd * (r * u + Math.sqrt(1 - r * r) * v)];
  const groups = sample.noise.map((noise, i) => noise.map(place(means[i])));

  // The ellipses lie two standard deviations from the means.
  const circle = Array.from({ length: 61 }, (_, step) => (step * Math.PI) / 30).map((angle) => [
    2 * Math.cos(angle),
    2 * Math.sin(angle),
  ]);
  const ellipses = means.map((mean) => circle.map(place(mean)));
  const reach = Math.max(4.5, ...[...groups, ...ellipses].flat(2).map((v) => Math.abs(v) + 0.3));
  const [range, step] = [[-reach, reach], reach > 7 ? 4 : 2];
  const picture = plot("groups", {
    height: 330, x: range, y: range, xStep: step, yStep: step, xLabel: "y₁", yLabel: "y₂",
  });
  groups.forEach((group, i) => picture.points(group, i));
  ellipses.forEach((ellipse, i) => picture.line(ellipse, i));
  means.forEach((mean, i) => picture.points([mean], i, 6.5, "mean"));
  picture.legend(means.map((_, i) => `${words.group} ${i + 1}`));

  const { B, W, roots, wilks, pillai } = Explorers.statistics.manova(groups);
  const results = { root1: roots[0], root2: roots[1] };
  for (const [name, matrix] of Object.entries({ B, W })) {
    for (const i of [0, 1]) for (const j of [0, 1]) results[`${name}${i + 1}${j + 1}`] = matrix[i][j];
  }
  for (const [name, { statistic, f, p }] of Object.entries({ wilks, pillai })) {
    Object.assign(results, { [name]: statistic, [`f_${name}`]: f, [`p_${name}`]: p });
  }
  return results;
});
