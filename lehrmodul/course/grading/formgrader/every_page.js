// Runs after the formgrader's utils.js, which each of its pages loads.

// These links would open a file in Jupyter, which this server does not offer.
linkTo = () => (_, link) =>
  $(link).removeAttr("title").css({ color: "inherit", textDecoration: "none" })[0];

$(() => $('.nav a[href$="/manage_assignments"]').parent().remove());

// The tables write "Last, First" even without a first name, and "None" for what is not set.
$(document).on("init.dt", () => {
  $("#main-table a, #main-table td").each((_, element) => {
    if (element.childElementCount === 0) {
      const id = $(element).closest("td").next().text();
      const text = element.textContent;
      element.textContent = text === "None, None" ? id : text.replace(/^None$|, (None)?$/, "");
    }
  });
});
