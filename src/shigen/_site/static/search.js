// Takes a search result's excerpt from the prose of its page, as search.py does for the index.
document.addEventListener("DOMContentLoaded", () => {
  if (typeof Search === "undefined") return;
  const NOT_PROSE = `.bd-header-article, #jb-print-docs-body, .bd-sidebar-secondary, footer, pre,
    summary, button, [hidden], .cue, .shigen-map, .shigen-number, .shigen-review`;
  const toText = Search.htmlToText;
  Search.htmlToText = (html, anchor) => {
    const page = new DOMParser().parseFromString(html, "text/html");
    page.querySelectorAll(NOT_PROSE).forEach((node) => node.remove());
    return toText(page.body.innerHTML, anchor);
  };
});
