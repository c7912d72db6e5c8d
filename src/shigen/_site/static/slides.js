// Starts a deck once its maths is typeset: MathJax cannot measure what reveal.js has hidden.
window.MathJax = {
  options: { enableMenu: false },
  startup: {
    pageReady: async () => {
      await MathJax.startup.defaultPageReady();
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
