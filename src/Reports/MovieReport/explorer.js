"use strict";
// Links the map, the raster and the table. Each kind is one path and the table shows one page, so that thousands of events stay quick.
const PAGE = 200;
const map = byId("map"), raster = byId("raster"), body = byId("table").tBodies[0], header = byId("table").tHead.rows[0];
const hidden = new Set();
let rows = [], page = 0, chosen = null, order = { column: ID, sign: 1 };

function scale(ranges) {
  const [start, end, from, to] = ranges.split(" ").map(Number);
  return value => from + (to - from) * (value - start) / (end - start);
}

const rasterX = scale(raster.dataset.x), rasterY = scale(raster.dataset.y);
const onMap = event => [event.at[0] + 0.5, event.at[1] + 0.5];
const onRaster = event => [rasterX(timeOf(event.cells[FRAME])), rasterY(event.at[1] + 0.5)];
const isText = column => typeof data.events[0].cells[column] === "string";

function drawKind(key) {
  const kind = key.dataset.kind, stroke = key.dataset.colour, events = data.events.filter(event => event.cells[KIND] === kind);
  const reach = data.events.length > 600 ? 1 : 3.5;
  const tick = ([x, y]) => `M${x.toFixed(1)} ${(y - reach).toFixed(1)}v${2 * reach}`;
  const layers = [
    add(map, "path", { d: events.map(event => event.outline).join(""), stroke }),
    add(raster, "path", { d: events.map(onRaster).map(tick).join(""), stroke, "stroke-width": reach > 1 ? 3 : 2 }),
  ];
  key.onclick = () => {
    const shown = hidden.delete(kind);
    if (!shown) hidden.add(kind);
    key.setAttribute("aria-pressed", shown);
    layers.forEach(layer => layer.toggleAttribute("hidden", !shown));
    arrange();
  };
}

// Empty cells go last in both directions.
function arrange() {
  const { column, sign } = order;
  rows = data.events.filter(event => !hidden.has(event.cells[KIND])).sort((first, second) => {
    const a = first.cells[column], b = second.cells[column];
    return (a === null) - (b === null) || sign * ((a > b) - (a < b));
  });
  [...header.cells].forEach(cell => cell.removeAttribute("aria-sort"));
  header.cells[column].setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  showPage(0);
}

function showPage(number) {
  page = number;
  const shown = rows.slice(page * PAGE, (page + 1) * PAGE);
  body.replaceChildren();
  for (const event of shown) {
    const row = add(body, "tr", { "aria-selected": event === chosen });
    event.cells.forEach((value, column) => add(row, "td", isText(column) ? { class: "text" } : {}, format(value)));
    row.onclick = () => {
      choose(event);
      byId("detail").scrollIntoView({ block: "nearest" });
    };
  }
  byId("range").textContent = shown.length ? `${page * PAGE + 1}–${page * PAGE + shown.length} of ${rows.length}` : "No kind is shown";
  byId("back").disabled = page === 0;
  byId("forward").disabled = (page + 1) * PAGE >= rows.length;
  body.closest(".scroll").scrollTop = 0;
}

function choose(event) {
  if (!event) return;
  chosen = event;
  showDetails(event);
  for (const [ring, [x, y]] of [[mapRing, onMap(event)], [rasterRing, onRaster(event)]]) {
    ring.setAttribute("cx", x);
    ring.setAttribute("cy", y);
  }
  const index = rows.indexOf(event);
  if (Math.floor(index / PAGE) !== page) showPage(Math.floor(index / PAGE));
  [...body.rows].forEach((row, i) => row.setAttribute("aria-selected", i === index % PAGE));
  const row = body.rows[index % PAGE], box = body.closest(".scroll");
  const top = row.offsetTop - header.offsetHeight, bottom = row.offsetTop + row.offsetHeight - box.clientHeight;
  box.scrollTop = Math.min(top, Math.max(bottom, box.scrollTop));
}

// Events recur at one place, so clicking there again steps through them.
function chooseNearest(view, place, click) {
  const point = new DOMPoint(click.clientX, click.clientY).matrixTransform(view.getScreenCTM().inverse());
  const distance = event => Math.hypot(place(event)[0] - point.x, place(event)[1] - point.y);
  const sorted = [...rows].sort((a, b) => distance(a) - distance(b));
  const near = sorted.filter(event => distance(event) <= distance(sorted[0]) + 2);
  choose(near[(near.indexOf(chosen) + 1) % near.length]);
}

const step = by => choose(rows[rows.indexOf(chosen) + by]);

data.headings.forEach((heading, column) => {
  const cell = add(header, "th", isText(column) ? { class: "text" } : {});
  add(cell, "button", {}, heading);
  cell.onclick = () => {
    order = { column, sign: order.column === column ? -order.sign : 1 };
    arrange();
  };
});
[...keys].reverse().forEach(drawKind);
const field = map.viewBox.baseVal;
const mapRing = add(map, "circle", { r: Math.max(field.width, field.height) / 32 });
const rasterRing = add(raster, "circle", { r: 9, fill: "none", stroke: "var(--ink)", "stroke-width": 1.5 });
map.onclick = click => chooseNearest(map, onMap, click);
raster.onclick = click => chooseNearest(raster, onRaster, click);
byId("earlier").onclick = () => step(-1);
byId("later").onclick = () => step(1);
byId("back").onclick = () => showPage(page - 1);
byId("forward").onclick = () => showPage(page + 1);
document.addEventListener("keydown", key => {
  const by = { ArrowLeft: -1, ArrowRight: 1 }[key.key];
  if (!by || key.altKey || key.ctrlKey || key.metaKey) return;
  key.preventDefault();
  step(by);
});
arrange();
choose(data.events[data.strongest - 1]);
