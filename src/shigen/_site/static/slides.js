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
        plugins: [RevealNotes],
      });
    },
  },
};

// After a slider is dragged, the arrow keys and a presenter's remote turn the slide again.
document.addEventListener("pointerup", (event) => {
  if (event.target.matches("input")) event.target.blur();
});
