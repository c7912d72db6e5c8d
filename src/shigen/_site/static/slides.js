// Enlarges the words, tables and printed lines of a slide that has room to spare.
function enlarge(frame) {
  if (frame.matches(".title, :has(img, figure, .shigen-explorer)")) return;
  for (const grow of [1.18, 1.09, 1]) {
    frame.style.setProperty("--grow", grow);
    frame.classList.toggle("enlarged", grow > 1);
    const last = frame.lastElementChild;
    const bottom = last.offsetTop + last.offsetHeight;
    const wide = [...frame.children].some((cell) => cell.scrollWidth > cell.clientWidth);
    if (bottom < 0.85 * frame.offsetHeight && !wide) return;
  }
}

// A handout has no answers, solutions or notes, and no slide that is then only a heading.
if (new URLSearchParams(location.search).has("no-answers")) {
  const answering = document.querySelectorAll("section:has(.spoiler)");
  document.querySelectorAll(".spoiler, aside.notes").forEach((node) => node.remove());
  for (const slide of answering) {
    if (!slide.querySelector(".cell > :not(h2, h3, h4)")) slide.remove();
  }
}

// Starts a deck once its maths is typeset: MathJax cannot measure what reveal.js has hidden.
window.MathJax = {
  chtml: { mtextInheritFont: true, matchFontHeight: false, scale: 1.13 },
  options: { enableMenu: false },
  startup: {
    pageReady: async () => {
      await MathJax.startup.defaultPageReady();
      Reveal.on("pdf-ready", () => document.querySelectorAll(".frame").forEach(enlarge));
      for (const event of ["ready", "slidechanged"]) {
        Reveal.on(event, ({ currentSlide }) => enlarge(currentSlide.querySelector(".frame")));
      }
      await Reveal.initialize({
        width: 1280,
        height: 720,
        margin: 0,
        center: false,
        hash: true,
        slideNumber: "c/t",
        transition: "none",
        pdfSeparateFragments: false,
        scrollActivationWidth: null,
        keyboardCondition: (event) => !event.target.matches?.("select"), // as for a slider
        plugins: [RevealNotes],
      });
    },
  },
};

// After a control is set with the pointer, the arrow keys and a remote turn the slide again.
let pointing = false;
document.addEventListener("pointerdown", () => (pointing = true));
document.addEventListener("keydown", () => (pointing = false));
document.addEventListener("pointerup", ({ target }) => target.matches("input") && target.blur());
document.addEventListener("change", ({ target }) => pointing && target.blur());
