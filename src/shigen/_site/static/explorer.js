// Draws the explorers that shigen.course._embed has computed. There is no model here: a control
// only picks one of the stored views, whose coordinates are already scaled to the axes.
(() => {
  "use strict";

  const SVG_TAGS = new Set(["svg", "g", "path", "circle", "text"]);

  function make(tag, attributes = {}, ...children) {
    const node = SVG_TAGS.has(tag)
      ? document.createElementNS("http://www.w3.org/2000/svg", tag)
      : document.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
    node.append(...children);
    return node;
  }

  function unpack(base64) {
    const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
    const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
    return new Response(stream).json();
  }

  // Stored steps back to positions; a gap becomes NaN.
  function positions(steps) {
    let position = 0;
    return steps.map((step) => (step === null ? NaN : (position += step)));
  }

  // The runs of indices at which every one of the arrays has a value.
  function unbroken(...arrays) {
    const runs = [[]];
    arrays[0].forEach((_, i) =>
      arrays.some((array) => Number.isNaN(array[i])) ? runs.push([]) : runs.at(-1).push(i),
    );
    return runs.filter((run) => run.length);
  }

  // Near enough for laying out labels, and it needs no rendering.
  function textWidth(text, em) {
    return [...text].reduce((sum, character) => sum + (character > "\u2e80" ? 1 : 0.58), 0) * em;
  }

  // The shapes of one layer, in a plot area of the given size whose origin is its top left.
  function shapes(layer, data, area) {
    const pixels = (name, scale) =>
      positions(data.parts[layer[name]] ?? []).map((at) => +scale(at / data.scale).toFixed(1));
    const x = pixels("x", (share) => share * area.width);
    const [y, low, high] = ["y", "low", "high"].map((name) =>
      pixels(name, (share) => (1 - share) * area.height),
    );
    const trace = (run, heights) => run.map((i) => `${x[i]},${heights[i]}`).join("L");
    const path = (pieces) => [make("path", { d: pieces.join("") })];
    switch (layer.kind) {
      case "points":
        return unbroken(x, y)
          .flat()
          .filter((i) => x[i] >= 0 && x[i] <= area.width + 1 && y[i] >= -1 && y[i] <= area.height + 1)
          .map((i) => make("circle", { cx: x[i], cy: y[i], r: area.em * (x.length > 3 ? 0.25 : 0.4) }));
      case "band":
        return path(
          unbroken(x, low, high).map((run) => `M${trace(run, low)}L${trace(run.reverse(), high)}Z`),
        );
      case "marker":
        return marker(layer.label, x[0], y[0], area);
      default:
        return path(unbroken(x, y).map((run) => `M${trace(run, y)}`));
    }
  }

  // A marker's label moves down until it is clear of the labels already placed.
  function marker(label, x, y, area) {
    const vertical = x !== undefined;
    const [at, end] = vertical ? [x, area.width] : [y, area.height];
    if (!(at >= -1 && at <= end + 1)) return [];
    const line = make("path", { d: vertical ? `M${x},0V${area.height}` : `M0,${y}H${area.width}` });
    if (!label) return [line];
    const width = textWidth(label, area.em);
    const beside = x + 4 + width < area.width ? x + 4 : Math.max(2, x - 4 - width);
    const box = { left: vertical ? beside : area.width - width - 2, width, base: area.em };
    if (!vertical) box.base = y > 1.3 * area.em ? y - 4 : y + 1.1 * area.em;
    const clashes = (other) =>
      Math.abs(other.base - box.base) < 1.3 * area.em &&
      other.left < box.left + width + 4 &&
      box.left < other.left + other.width + 4;
    if (!vertical) box.base = Math.max(box.base, area.lowest);
    while (area.labels.some(clashes)) box.base += 1.4 * area.em; // a line, and its halo
    area.labels.push(box);
    if (!vertical) area.lowest = box.base;
    const endsAtLine = !vertical || beside < x;
    const place = endsAtLine ? { x: box.left + width, "text-anchor": "end" } : { x: box.left };
    return [line, make("text", { ...place, y: box.base }, label)];
  }

  // Every n-th tick, with n just large enough to keep their labels apart.
  function thinned(ticks, gap, needed) {
    const every = ticks.length > 1 ? Math.ceil(needed / ((ticks[1][0] - ticks[0][0]) * gap)) : 1;
    return ticks.filter((_, i) => i % every === 0);
  }

  function plot(panel, layers, data, holder) {
    const [width, height] = [holder.clientWidth, holder.clientHeight];
    const em = parseFloat(getComputedStyle(holder).fontSize);
    const [xAxis, yAxis] = [data.parts[panel.x], data.parts[panel.y]];
    const widest = (axis) => Math.max(0, ...axis.ticks.map(([, text]) => textWidth(text, em)));
    const [left, top] = [2.1 * em + Math.max(widest(yAxis), 1.8 * em), 0.7 * em];
    const right = Math.max(1.4 * em, widest(xAxis) / 2); // a tick may stand at the very end
    const area = { width: width - left - right, height: height - top - 3 * em, em, labels: [], lowest: 0 };
    if (!(area.width > 0 && area.height > 0)) return []; // hidden; it is drawn when shown

    const axes = make("g", { class: "axes" });
    const text = (content, attributes) => axes.append(make("text", attributes, content));
    const title = (content, room, attributes) => {
      const size = Math.min(em, (em * room) / textWidth(content, em));
      text(content, { "font-size": size, "text-anchor": "middle", ...attributes });
    };
    let grid = "";
    for (const [at, label] of thinned(xAxis.ticks, area.width / data.scale, widest(xAxis) + em / 2)) {
      const x = (at / data.scale) * area.width;
      grid += `M${x},0V${area.height}`;
      text(label, { x, y: area.height + 1.3 * em, "text-anchor": "middle" });
    }
    for (const [at, label] of thinned(yAxis.ticks, area.height / data.scale, 1.3 * em)) {
      const y = (1 - at / data.scale) * area.height;
      grid += `M0,${y}H${area.width}`;
      text(label, { x: -0.4 * em, y: y + 0.35 * em, "text-anchor": "end" });
    }
    axes.append(make("path", { class: "grid", d: grid }));
    axes.append(make("path", { class: "spine", d: `M0,0V${area.height}H${area.width}` }));
    title(xAxis.label, width, { x: area.width / 2, y: area.height + 2.7 * em });
    title(yAxis.label, height, { transform: `translate(${em - left},${height / 2 - top}) rotate(-90)` });

    // Curves are cut off at the axes by an inner svg; dots and markers may overhang them.
    const curves = make("svg", { x: -1, y: -1, width: area.width + 2, height: area.height + 2 });
    curves.setAttribute("viewBox", `-1 -1 ${area.width + 2} ${area.height + 2}`);
    const whole = make("g", { transform: `translate(${left},${top})` }, axes, curves);
    // Horizontal markers go from the top down, so that their labels stand in the order of their lines.
    const isLevel = (layer) => layer.kind === "marker" && layer.x === undefined;
    const levels = layers.filter(isLevel).sort((a, b) => data.parts[b.y][0] - data.parts[a.y][0]);
    for (const layer of [...layers.filter((layer) => !isLevel(layer)), ...levels]) {
      const group = make("g", { class: `${layer.kind} ${layer.colour}` }, ...shapes(layer, data, area));
      (["points", "marker"].includes(layer.kind) ? whole : curves).append(group);
    }
    for (const label of whole.querySelectorAll(".marker text")) {
      whole.append(make("g", { class: label.parentNode.getAttribute("class") }, label)); // above every line
    }
    const description = [panel.title, yAxis.label, xAxis.label].filter(Boolean).join(", ");
    const frame = { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": description };
    return [make("svg", frame, whole)];
  }

  function figure(panel, layers) {
    const keys = layers
      .filter((layer) => layer.label && layer.kind !== "marker")
      .map((layer) => make("span", {}, make("i", { class: `${layer.kind} ${layer.colour}` }), layer.label));
    const caption = make("div", { class: "key" }, ...(panel.title ? [make("b", {}, panel.title)] : []), ...keys);
    return make("div", { class: "panel" }, caption, make("div", { class: "plot" }));
  }

  function control({ label, slider, texts, start }, changed) {
    const input = slider
      ? make("input", { type: "range", min: 0, max: texts.length - 1 })
      : make("select", {}, ...texts.map((text, i) => make("option", { value: i }, text)));
    const shown = make("span", { class: "value" });
    const follow = () => {
      if (!slider) return;
      shown.textContent = texts[input.value];
      input.setAttribute("aria-valuetext", texts[input.value]);
    };
    input.value = start;
    input.setAttribute("aria-label", label);
    input.addEventListener("input", () => (follow(), changed()));
    // The theme and reveal.js both turn the page on an arrow key.
    input.addEventListener("keydown", (event) => event.key.startsWith("Arrow") && event.stopPropagation());
    follow();
    return { input, size: texts.length, node: make("label", {}, make("span", {}, label), shown, input) };
  }

  async function start(root) {
    const data = await unpack(root.dataset.views);
    const controls = data.controls.map((each) => control(each, draw));
    const panels = make("div", { class: "panels" });
    const readouts = make("div", { class: "readouts", "aria-live": "polite" });

    function draw() {
      const view = data.views[controls.reduce((i, { input, size }) => i * size + +input.value, 0)];
      const shown = view.panels.map((i) => data.parts[i]);
      const layers = shown.map((panel) => panel.layers.map((i) => data.parts[i]));
      readouts.replaceChildren(
        ...view.readouts.map(([label, text]) => make("div", {}, make("span", {}, label), make("b", {}, text))),
      );
      panels.dataset.count = shown.length;
      panels.replaceChildren(...shown.map((panel, i) => figure(panel, layers[i])));
      panels.querySelectorAll(".plot").forEach((holder, i) => {
        holder.append(...plot(shown[i], layers[i], data, holder));
      });
    }

    const form = make("div", { class: "knobs" }, ...controls.map(({ node }) => node));
    root.replaceChildren(form, panels, readouts);
    root.setAttribute("data-prevent-swipe", "");
    draw();
    new ResizeObserver(() => requestAnimationFrame(draw)).observe(panels);
    root.classList.add("ready");
  }

  const startAll = () => document.querySelectorAll(".shigen-explorer").forEach(start);
  if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", startAll);
  else startAll();
})();
