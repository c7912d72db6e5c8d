// Keeps a reader's answers in this browser, marks them in the sidebar, and deals the review page.
// docs/publishing.md describes what is stored.
document.addEventListener("DOMContentLoaded", () => {
  "use strict";
  const FORMAT = 1;
  const ROUND = 10; // questions at a time on the review page
  const all = (selector, within = document) => [...within.querySelectorAll(selector)];
  const nameOf = (address) => decodeURIComponent(new URL(address).pathname.split("/").pop()).replace(/\.html$/, "");
  const edition = new URL(document.documentElement.dataset.content_root ?? "./", location.href).pathname;
  const place = `shigen-progress:${edition}`;

  // Null if there is no storage, or if it holds a format that we cannot read and must not spoil.
  function load() {
    try {
      const stored = JSON.parse(localStorage.getItem(place)) ?? { format: FORMAT, pages: {} };
      return stored.format === FORMAT && stored.pages ? stored : null;
    } catch {
      return null;
    }
  }

  // Reads afresh each time, since another tab may have written.
  function change(name, edit) {
    const stored = load();
    if (!stored) return;
    edit((stored.pages[name] ??= { answers: {} }));
    try {
      localStorage.setItem(place, JSON.stringify(stored));
    } catch {
      return; // the storage is full or forbidden
    }
    markSidebar();
  }

  // A question has two keys, from its text and from its answer, so that either may be edited.
  function answerTo(question, page) {
    const [key, second] = question.dataset.keys.split(" ");
    const isOrphan = ([other, answer]) => answer.second === second && !document.querySelector(`[data-keys^="${CSS.escape(other)} "]`);
    return page?.answers[key] ?? Object.entries(page?.answers ?? {}).find(isOrphan)?.[1];
  }

  function record(question, page, news) {
    const [key, second] = question.dataset.keys.split(" ");
    page.answers[key] = { ...answerTo(question, page), ...news, second };
  }

  function markSidebar() {
    const pages = load()?.pages ?? {};
    all(".shigen-progress").forEach((mark) => mark.remove());
    for (const link of all(".bd-sidebar-primary a.reference.internal")) {
      const page = pages[nameOf(link.href)];
      if (!page?.total) continue;
      const mark = Object.assign(document.createElement("span"), { className: "shigen-progress" });
      mark.textContent = `${page.read ? "✓ " : ""}${page.answered}/${page.total}`;
      link.append(mark);
    }
  }

  const isRight = (choice) => Boolean(choice.querySelector("p.right"));
  const onChoice = (question, act) =>
    all(".choice", question).forEach((choice) =>
      choice.firstElementChild.addEventListener("click", () => choice.open || act(choice)));

  function chapter(questions) {
    const name = nameOf(location.href);
    const update = (edit) =>
      change(name, (page) => {
        edit(page);
        page.total = questions.length;
        page.answered = questions.filter((question) => answerTo(question, page)).length;
      });
    const before = load()?.pages[name];
    for (const question of questions) {
      const given = answerTo(question, before)?.given;
      const input = question.querySelector("input");
      if (given !== undefined && input) {
        input.value = given;
        question.querySelector("button").click();
      }
      all(".choice", question).forEach((choice) => (choice.open = choice.dataset.key === given));
      const answer = (given, right) =>
        update((page) => record(question, page, { given, missed: answerTo(question, page)?.missed ?? !right }));
      onChoice(question, (choice) => answer(choice.dataset.key, isRight(choice)));
      question.addEventListener("shigen-checked", ({ detail }) => answer(detail.typed, detail.right));
    }
    if (before) update(() => {});
    const isEnd = (heading) => /^(Take-aways|まとめ)/.test(heading.textContent);
    const end = all(".bd-article h2").find(isEnd) ?? document.querySelector(".prev-next-area");
    const watch = ([seen]) => seen.isIntersecting && update((page) => (page.read = true));
    if (end) new IntersectionObserver(watch).observe(end);
  }

  function review(root) {
    const pages = load()?.pages ?? {};
    const cards = all("[data-page]", root).filter((card) => pages[card.dataset.page]);
    const questionOf = (card) => card.querySelector("[data-keys]");
    // Those missed come first, then those never answered. Within each, the order is by chance.
    const rank = (answer) => (answer?.missed ? 0 : answer ? 2 : 1) + Math.random();
    const ranks = new Map(cards.map((card) => [card, rank(answerTo(questionOf(card), pages[card.dataset.page]))]));
    cards.sort((a, b) => ranks.get(a) - ranks.get(b));
    for (const card of cards) {
      root.querySelector(".cards").append(card);
      onChoice(card, (choice) => {
        if (card.classList.contains("tried")) return;
        card.classList.add("tried");
        change(card.dataset.page, (page) => record(questionOf(card), page, { missed: !isRight(choice) }));
      });
    }
    root.querySelector(".none").hidden = cards.length > 0;
    const more = root.querySelector(".more");
    more.onclick = () => {
      cards.splice(0, ROUND).forEach((card) => (card.hidden = false));
      more.hidden = !cards.length;
    };
    more.onclick();
    root.querySelector(".clear").onclick = ({ target }) => {
      if (!confirm(target.dataset.question)) return;
      localStorage.removeItem(place);
      location.reload();
    };
  }

  const root = document.querySelector(".shigen-review");
  const questions = all(".bd-article [data-keys]");
  if (root) review(root);
  else if (questions.length) chapter(questions);
  markSidebar();
  addEventListener("storage", markSidebar);
});
