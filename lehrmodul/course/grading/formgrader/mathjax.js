// The formgrader's pages expect MathJax 2 from the internet. This loads the book's copy instead.
window.MathJax = { tex: { inlineMath: [["$", "$"]] }, options: { enableMenu: false } };
document.write('<script src="/lehrmodul/mathjax/tex-chtml.js"></script>');

// The formgrader sets up its keys only after it has asked MathJax 2 to say when it is done.
document.addEventListener("DOMContentLoaded", () => {
  const Interest = (listener) =>
    Promise.resolve(MathJax.startup?.promise).then(() => listener("End"));
  MathJax.Hub = { Startup: { signal: { Interest } } };
});
