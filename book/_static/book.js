"use strict";

(() => {
  function setUpQuizzes() {
    for (const button of document.querySelectorAll(".quiz .option > button")) {
      button.addEventListener("click", () => {
        for (const option of button.closest(".quiz").querySelectorAll(".option")) {
          const chosen = option === button.parentElement;
          option.querySelector("button").setAttribute("aria-pressed", chosen);
          option.querySelector(".feedback").hidden = !chosen;
        }
      });
    }
  }

  // Headings have other anchors in the other language, but the labels before them are shared.
  function setUpLanguageSwitch() {
    const link = document.getElementById("language-switch");
    link?.addEventListener("click", () => {
      const reached = [...document.querySelectorAll("article section section > span[id]")].filter(
        (label) => !/^id\d+$/.test(label.id) && label.getBoundingClientRect().top < innerHeight / 3,
      );
      link.hash = reached.at(-1)?.id ?? "";
      link.search = location.search;
    });
  }

  // Browsers break a line on either side of a formula, even before a full stop.
  function keepPunctuationWithFormulas() {
    for (const formula of document.querySelectorAll("article span.math")) {
      formula.prepend(cut(formula.previousSibling, /[(„“‘]+$/));
      formula.append(cut(formula.nextSibling, /^[.,;:?!)“”’-]+/));
    }
  }

  function cut(node, pattern) {
    const match = node instanceof Text && pattern.exec(node.data);
    if (!match) return "";
    node.deleteData(match.index, match[0].length);
    return match[0];
  }

  // Whatever scrolls sideways has to show it, and to be within reach of the keyboard.
  function setUpScrolling() {
    const markRest = (box) =>
      box.classList.toggle("scrolls-on", box.scrollLeft + box.clientWidth < box.scrollWidth - 4);
    const observer = new ResizeObserver((entries) => {
      for (const { target } of entries) {
        if (target.scrollWidth > target.clientWidth) target.tabIndex = 0;
        else target.removeAttribute("tabindex");
        markRest(target);
      }
    });
    const boxes = `article :is(
      div.math, div.math mjx-container, span.math, pre, .output, .pst-scrollable-table-container
    )`;
    for (const box of document.querySelectorAll(boxes)) {
      observer.observe(box);
      box.addEventListener("scroll", () => markRest(box), { passive: true });
    }
  }

  // Search excerpts are plain text, in which menus and TeX would be noise.
  function tidySearchExcerpts() {
    if (typeof Search === "undefined") return;
    const toText = Search.htmlToText;
    Search.htmlToText = (html, anchor) => {
      const article = new DOMParser().parseFromString(html, "text/html").querySelector("article");
      if (!article) return toText(html, anchor);
      for (const formula of article.querySelectorAll(".math")) {
        formula.textContent = /^\\\(([^\\_^{]*)\\\)$/.exec(formula.textContent)?.[1] ?? "…";
      }
      return toText(`<main role="main">${article.outerHTML}</main>`, anchor);
    };
  }

  function unfoldForPrinting() {
    const folded = [...document.querySelectorAll("details.fold:not([open])")];
    folded.forEach((fold) => (fold.open = true));
    addEventListener("afterprint", () => folded.forEach((fold) => (fold.open = false)), { once: true });
  }

  addEventListener("DOMContentLoaded", () => {
    setUpQuizzes();
    setUpLanguageSwitch();
    tidySearchExcerpts();
  });
  addEventListener("load", async () => {
    await window.MathJax?.startup?.promise;
    keepPunctuationWithFormulas();
    setUpScrolling();
  });
  addEventListener("beforeprint", unfoldForPrinting);
})();
