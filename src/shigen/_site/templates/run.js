// "Run this" while `shigen book` serves: opens the reader's copy in one JupyterLab tab.
(() => {
  "use strict";

  // Opens a notebook, runs what an exercise needs, and goes there. Exercise 0 is the whole chapter.
  async function prepare(path, exercise, words) {
    const app = window.jupyterapp;
    const warn = (message) => app.commands.execute("apputils:notify", { message, type: "warning", options: { autoClose: 30000 } });
    await app.restored;
    const panel = await app.commands.execute("docmanager:open", { path });
    await panel.context.ready;
    await panel.sessionContext.ready;
    if (panel.sessionContext.hasNoKernel) await panel.sessionContext.changeKernel({ name: "python3" });
    const cells = [...panel.content.widgets];
    const text = (cell) => cell.model.sharedModel.getSource().trim();
    const isCode = (cell) => cell.model.type === "code";
    const isStarter = (cell) => cell.model.getMetadata("tags")?.includes("starter");

    const title = new RegExp(`^### (Exercise |演習)${exercise}\\b`, "m");
    const heading = cells.findIndex((cell) => !isCode(cell) && title.test(text(cell)));
    const end = cells.findIndex((cell, i) => i > heading && !isCode(cell) && /^#/.test(text(cell)));
    const own = heading < 0 ? [] : cells.slice(heading, end < 0 ? undefined : end);
    // A copy from an earlier release has a blank cell where the starter would be.
    const work = own.find(isStarter) ?? own.findLast(isCode) ?? own[0];
    if (words.older && !own.some(isStarter)) warn(words.older);

    // Cells that this kernel has run are left alone, and so are the reader's answers.
    const history = "__import__('IPython').display.JSON(get_ipython().history_manager.input_hist_raw)";
    const asked = { code: "", silent: true, user_expressions: { history } };
    const reply = await panel.sessionContext.session.kernel.requestExecute(asked).done;
    const ran = (reply.content.user_expressions?.history.data?.["application/json"] ?? []).map((code) => code.trim());
    const isDone = (cell) => cell.model.executionCount && ran.includes(text(cell));
    const above = work ? cells.slice(0, cells.indexOf(work)) : cells;
    let waiting = above.filter((cell) => isCode(cell) && !isStarter(cell) && !isDone(cell));

    const show = () => work && panel.content.scrollToCell(work, "center");
    if (work) panel.content.activeCellIndex = cells.indexOf(work);
    show();
    const errors = [];
    while (waiting.length) {
      // All are queued at once, ahead of anything that the reader runs. An error drops the rest.
      const replies = await Promise.all(waiting.map((cell) => cell.constructor.execute(cell, panel.sessionContext)));
      const failed = replies.findIndex((each) => each?.content.status === "error");
      if (failed < 0 || replies[failed].content.ename === "KeyboardInterrupt") break;
      errors.push(replies[failed].content.evalue);
      waiting = waiting.slice(failed + 1);
    }
    if (errors.length) warn(`${words.failed} ${errors[0]}`);
    if (panel.content.activeCell === work) show(); // the outputs have pushed it down
  }

  document.addEventListener("click", async (event) => {
    const button = event.target.closest(".shigen-run");
    const lab = button && window.open("", "shigen-lab");
    if (!lab) return;
    event.preventDefault();
    const { path, older, failed } = document.getElementById("shigen-launch").dataset;
    const address = `${location.origin}/jupyter/run/${path}`;
    // A second tab on the same notebook could save over the first.
    if (lab.jupyterapp) await fetch(address, { redirect: "manual" });
    else lab.location = address;
    lab.focus();
    while (!lab.closed && !lab.jupyterapp) await new Promise((wake) => setTimeout(wake, 100));
    const words = { failed, older: "starter" in button.dataset && older };
    // It runs in that tab, so that it goes on if the reader leaves this page.
    if (!lab.closed) lab.eval(`(${prepare})`)(path, Number(button.dataset.exercise ?? 0), words);
  });
})();
