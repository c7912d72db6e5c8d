// Checks the number in an answer box, by showing one of the replies that Python has written.
(() => {
  "use strict";
  if (window.shigenChecksAnswers) return; // in JupyterLab, every box brings this script
  window.shigenChecksAnswers = true;

  const GRAMS = [
    [/^(g|grams?|グラム)$/, 1],
    [/^(kg|kilograms?|キロ(グラム)?)$/, 1e3],
    [/^(t|tonnes?|tons?|トン)$/, 1e6],
    [/^(kt|thousand (t|tonnes)|千トン)$/, 1e9],
    [/^万トン$/, 1e10],
    [/^million (t|tonnes)$/, 1e12],
  ];
  const grams = (unit) => GRAMS.find(([name]) => name.test(unit.trim().toLowerCase()))?.[1];

  // Full-width digits, thousands separators and a unit are accepted. "0,25" is not guessed at.
  function read(typed, label) {
    const text = typed.normalize("NFKC").trim().replace(/^[−ー]/, "-").replace("。", ".");
    const [, digits = "", unit = ""] = text.match(/^([-+\d.,、 ]+(?:e[-+]?\d+)?) ?((?:%|\/?\p{L})\D*(?:[-−]1)?)?$/iu) ?? [];
    const grouped = /^[-+]?[1-9]\d{0,2}([,、 ]\d{3})+(\.\d*)? ?$/.test(digits);
    const plain = grouped ? digits.replace(/[,、 ]/g, "") : digits.trim();
    const number = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(plain) ? Number(plain) : NaN;
    const asked = label.normalize("NFKC");
    if (unit.startsWith("%") && !/%|per ?cent/i.test(asked)) return number / 100;
    return number * (grams(unit) / grams(asked.match(/\(([^()]*)\)[^()]*$/)?.[1] ?? "") || 1);
  }

  // `_feedback._reply` picks the reply to a result in code in the same way.
  function choose(answer, [value, ...mistakes], within) {
    const near = (a, b, reach) => Math.abs(a - b) <= reach * (1 + 1e-9);
    if (Number.isNaN(answer)) return "unread";
    if (near(answer, value, within)) return value;
    // A mistake may be of another size altogether, so it is matched to 1% of itself.
    const mistake = mistakes.find((each) => near(answer, each, Math.abs(each) / 100));
    if (mistake !== undefined) return mistake;
    if ([1, 2, 3, 4, 5].some((digits) => near(answer, value.toPrecision(digits), Math.abs(value) * 1e-9))) return "rounded";
    return answer && value && [-6, -3, -2, 2, 3, 6].some((power) => near(answer / 10 ** power, value, within)) ? "scale" : "other";
  }

  function check(box) {
    const typed = box.querySelector("input").value;
    const replies = [...box.querySelectorAll("[data-for]")];
    const kinds = replies.map((reply) => JSON.parse(reply.dataset.for));
    const numbers = kinds.filter((kind) => typeof kind === "number");
    const chosen = choose(read(typed, box.querySelector("label").textContent), numbers, Number(box.dataset.within));
    replies.forEach((reply, i) => (reply.hidden = kinds[i] !== chosen));
    if (chosen === "unread") return;
    box.dispatchEvent(new CustomEvent("shigen-checked", { bubbles: true, detail: { typed, right: chosen === numbers[0] } }));
  }

  const on = (type, selector, act) =>
    document.addEventListener(type, (event) => {
      if (event.target.matches?.(`.shigen-number ${selector}`)) act(event.target.closest(".shigen-number"), event);
    }, true);
  on("click", "button", check);
  on("keydown", "input", (box, event) => event.key === "Enter" && !event.isComposing && check(box));
  on("input", "input", (box) => box.querySelectorAll("[data-for]").forEach((reply) => (reply.hidden = true)));
})();
