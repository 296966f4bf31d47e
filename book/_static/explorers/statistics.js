// The little statistics that the explorers need. Tests hold the results to lehrmodul's.
"use strict";

window.Explorers ??= {};

Explorers.statistics = (() => {
  const sum = (values) => values.reduce((total, value) => total + value, 0);
  const mean = (values) => sum(values) / values.length;
  const centre = (points) => [0, 1].map((axis) => mean(points.map((point) => point[axis])));

  // P(F ≥ f). For even df1, which all explorers have, it is a finite sum.
  function fTail(f, df1, df2) {
    if (df1 % 2) throw new RangeError("fTail needs an even df1");
    const x = df2 / (df2 + df1 * f);
    let term = x ** (df2 / 2);
    let tail = 0;
    for (let j = 0; j < df1 / 2; j++) {
      tail += term;
      term *= ((df2 / 2 + j) / (j + 1)) * (1 - x);
    }
    return Math.min(tail, 1);
  }

  // The sum of u uᵀ over vectors u with two components.
  const crossProducts = (vectors) =>
    [0, 1].map((i) => [0, 1].map((j) => sum(vectors.map((u) => u[i] * u[j]))));
  const minus = (u, v) => [u[0] - v[0], u[1] - v[1]];
  const determinant = ([[a, b], [c, d]]) => a * d - b * c;

  // One-way MANOVA of two responses; groups is a list of lists of points.
  function manova(groups) {
    const [m, k, n] = [2, groups.length, groups.flat().length];
    const [means, grandMean] = [groups.map(centre), centre(groups.flat())];
    const B = crossProducts(groups.flatMap((group, i) => group.map(() => minus(means[i], grandMean))));
    const W = crossProducts(groups.flatMap((group, i) => group.map((y) => minus(y, means[i]))));

    // The eigenvalues of W⁻¹B, from its trace and determinant.
    const trace = (W[1][1] * B[0][0] - 2 * W[0][1] * B[0][1] + W[0][0] * B[1][1]) / determinant(W);
    const gap = Math.sqrt(Math.max(0, trace ** 2 - (4 * determinant(B)) / determinant(W)));
    const roots = [(trace + gap) / 2, Math.max(0, (trace - gap) / 2)];

    const test = (statistic, ratio, df1, df2) => {
      const f = (ratio * df2) / df1;
      return { statistic, f, p: fTail(f, df1, df2) };
    };
    const lambda = 1 / ((1 + roots[0]) * (1 + roots[1]));
    const V = sum(roots.map((root) => root / (1 + root)));
    const s = Math.min(k - 1, m);
    // With m = 2, Rao's t is s, and his F is exact.
    const wilks = test(lambda, lambda ** (-1 / s) - 1, m * (k - 1), s * (n - k - 1));
    const pillai = test(V, V / (s - V), m * (k - 1), s * (n - k - m + s));
    return { B, W, roots, wilks, pillai };
  }

  // The distance components of two groups; labels is a string with "0" or "1" for each point.
  function disco(distances, labels) {
    const n = labels.length;
    const [sizes, sums] = [[0, 0], [0, 0]];
    let total = 0;
    for (let i = 0; i < n; i++) {
      const group = Number(labels[i]);
      sizes[group] += 1;
      for (let j = 0; j < i; j++) {
        total += distances[i][j];
        if (labels[j] === labels[i]) sums[group] += distances[i][j];
      }
    }
    const within = sums[0] / sizes[0] + sums[1] / sizes[1];
    const between = Math.max(0, total / n - within);
    return { between, within, d: between / (within / (n - 2)) };
  }

  return { sum, mean, fTail, manova, disco };
})();
