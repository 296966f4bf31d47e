// Connects an explorer's sliders, buttons and result cells to the function that redraws it.
"use strict";

window.Explorers ??= {};

// update(values, {sample, words, plot}) draws the pictures and returns the results by key.
Explorers.start = (name, update) => {
  const root = document.getElementById(`explorer-${name}`);
  const { lang, words, sample } = JSON.parse(root.dataset.setup);
  const sliders = [...root.querySelectorAll("input")];
  const buttons = [...root.querySelectorAll("button")];

  function number(value, decimals) {
    const text = value.toFixed(decimals).replace(/^-(?=[0.]*$)/, "").replace("-", "−");
    return lang === "de" ? text.replace(".", ",") : text;
  }

  function pValue(value, decimals) {
    if (value >= 10 ** -decimals) return number(value, decimals);
    const [mantissa, exponent] = value.toExponential(1).split("e-");
    const raised = [...exponent].map((digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit]).join("");
    return `${number(Number(mantissa), 1)} · 10⁻${raised}`;
  }

  const plot = (key, options) =>
    new Explorers.Plot(root.querySelector(`[data-plot="${key}"]`), { number, ...options });

  function refresh() {
    const values = Object.fromEntries(sliders.map((input) => [input.name, input.valueAsNumber]));
    for (const input of sliders) {
      input.nextElementSibling.textContent = number(input.valueAsNumber, 1);
      input.setAttribute("aria-valuetext", input.nextElementSibling.textContent);
    }
    for (const button of buttons) {
      const preset = Object.entries(JSON.parse(button.dataset.values));
      button.setAttribute("aria-pressed", preset.every(([key, value]) => values[key] === value));
    }
    const results = update(values, { sample, words, plot });
    for (const cell of root.querySelectorAll("[data-result]")) {
      const { result, decimals } = cell.dataset;
      const format = result.startsWith("p_") ? pValue : number;
      cell.textContent = format(results[result], Number(decimals));
      cell.dataset.value = results[result];
    }
  }

  // Screen readers hear the p-values, the table's last row, once a slider has come to rest.
  function announce() {
    const { rows } = root.querySelector("table");
    const [label, ...cells] = rows[rows.length - 1].cells;
    root.querySelector("[role=status]").textContent = cells
      .map((cell) => `${label.textContent} ${rows[0].cells[cell.cellIndex].textContent}: ${cell.textContent}`)
      .join("; ");
  }

  root.addEventListener("input", refresh);
  root.addEventListener("change", announce);
  // The theme turns the page on the arrow keys.
  root.addEventListener("keydown", (event) => {
    if (event.key.startsWith("Arrow")) event.stopPropagation();
  });
  for (const button of buttons) {
    button.addEventListener("click", () => {
      const values = JSON.parse(button.dataset.values);
      for (const input of sliders) input.value = values[input.name];
      refresh();
      announce();
    });
  }
  for (const control of [...sliders, ...buttons]) control.disabled = false;
  refresh();
};
