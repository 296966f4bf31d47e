"use strict";

Explorers.start("blocks", ({ treatment, block, sd }, { sample, words, plot }) => {
  const { sum, mean, fTail } = Explorers.statistics;
  const [k, l] = [sample.noise.length, sample.noise[0].length];
  const table = sample.noise.map((row, i) =>
    row.map((e, j) => sample.mean + treatment * (i - (k - 1) / 2) + block * (j - (l - 1) / 2) + sd * e),
  );

  const grandMean = mean(table.flat());
  const squares = (values) => sum(values.map((value) => (value - grandMean) ** 2));
  const total = squares(table.flat());
  const treatments = l * squares(table.map(mean));
  const blocks = k * squares(table[0].map((_, j) => mean(table.map((row) => row[j]))));
  const analyses = {
    one: { parts: [treatments, 0, total - treatments], df: k * (l - 1) },
    two: { parts: [treatments, blocks, total - treatments - blocks], df: (k - 1) * (l - 1) },
  };

  const profiles = plot("profiles", {
    height: 230, x: [0.7, l + 0.3], y: [3, 17], xStep: 1, yStep: 5,
    xLabel: words.block, yLabel: words.response,
  });
  table.forEach((row, i) => {
    const points = row.map((y, j) => [j + 1, y]);
    profiles.line(points, i);
    profiles.points(points, i, 4);
  });
  profiles.legend(["A", "B", "C"].map((label) => `${words.treatment} ${label}`));

  const shares = plot("shares", {
    height: 130, left: 100, x: [0, 100], y: [0, 2], xStep: 25, xLabel: words.share,
  });
  const areas = ["area strong", "area medium", "area faint"];
  shares.legend([words.treatment, words.block, words.error], areas);

  const results = { ss_block: blocks };
  Object.entries(analyses).forEach(([name, { parts, df }], position) => {
    const level = 1.5 - position;
    parts.forEach((part, i) => {
      const start = sum(parts.slice(0, i));
      const span = [(100 * start) / total, (100 * (start + part)) / total];
      shares.rectangle(span, [level - 0.35, level + 0.35], areas[i]);
    });
    shares.text(shares.box.left - 6, shares.y(level) + 4, words[name], "end");

    const f = treatments / (k - 1) / (parts[2] / df);
    Object.assign(results, {
      [`ss_treatment_${name}`]: treatments,
      [`ss_error_${name}`]: parts[2],
      [`df_${name}`]: df,
      [`f_${name}`]: f,
      [`p_${name}`]: fTail(f, k - 1, df),
    });
  });
  return results;
});
