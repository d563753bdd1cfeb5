"use strict";
// Draws the chosen event. Text from the result only ever goes through textContent.
const data = JSON.parse(document.getElementById("data").textContent);
const byId = id => document.getElementById(id);
const [ID, FRAME, KIND] = [0, 1, 4];
const keys = [...byId("kinds").children];
const colours = new Map(keys.map(key => [key.dataset.kind, key.dataset.colour]));
const timeOf = frame => data.times[frame] ?? frame / data.rate;
const colourOf = event => colours.get(event.cells[KIND]) ?? "grey";

function add(parent, tag, attributes = {}, text = "") {
  const inSvg = tag === "svg" || parent instanceof SVGElement;
  const child = inSvg ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
  Object.entries(attributes).forEach(([name, value]) => child.setAttribute(name, value));
  child.textContent = text;
  return parent.appendChild(child);
}

function format(value) {
  if (typeof value !== "number") return value ?? "";
  if (Number.isInteger(value)) return String(value);
  return String(Math.abs(value) >= 10 ? Number(value.toFixed(2)) : Number(value.toPrecision(3)));
}

function ticks(low, high, count) {
  const rough = (high - low) / count, power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find(multiple => multiple * power >= rough);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => Number(((first + i) * step).toPrecision(10)));
}

function showStrip(event) {
  const strip = byId("strip");
  strip.replaceChildren();
  if (!event.crop) return;
  const [firstTile, left, top, side, ...frames] = event.crop, size = data.tileSide;
  const picture = (caption, outlined, draw) => {
    const cell = add(strip, "div"), view = add(cell, "svg", { viewBox: `${left} ${top} ${side} ${side}` });
    draw(view);
    if (outlined) add(view, "path", { d: event.outline });
    add(cell, "span", {}, caption);
  };
  picture("at rest", true, view => add(view, "use", { href: "#neuron" }));
  frames.forEach((frame, i) => {
    const tile = firstTile + i, x = tile % data.tilesPerRow * size, y = Math.floor(tile / data.tilesPerRow) * size;
    const delay = timeOf(frame) - timeOf(event.cells[FRAME]);
    picture(delay === 0 ? "peak" : `${delay > 0 ? "+" : "−"}${format(Math.abs(delay))} s`, delay === 0, view =>
      add(view, "use", { href: "#sheet", transform: `translate(${left} ${top}) scale(${side / size}) translate(${-x} ${-y})` }));
  });
}

function showTrace(event) {
  const plot = byId("trace"), [left, right, top, bottom] = [52, 570, 6, 114];
  plot.replaceChildren();
  if (!event.trace || event.trace.length < 2) {
    add(plot, "text", { x: 290, y: 75, "text-anchor": "middle" }, "This event has no trace.");
    return;
  }
  const points = event.trace.map((steps, i) => [timeOf(event.start + i), steps === null ? null : steps * event.step]);
  const known = points.filter(([, value]) => value !== null);
  const low = known.reduce((least, [, value]) => Math.min(least, value), 0);
  const high = 1.08 * known.reduce((most, [, value]) => Math.max(most, value), 0);
  const [start, end] = [points[0][0], points.at(-1)[0]];
  const x = time => left + (right - left) * (time - start) / (end - start);
  const y = value => bottom - (bottom - top) * (value - low) / (high - low);
  for (const value of ticks(low, high, 4)) {
    add(plot, "path", { class: value === 0 ? "axis" : "rule", d: `M${left} ${y(value)}H${right}` });
    add(plot, "text", { x: left - 7, y: y(value) + 4, "text-anchor": "end" }, value);
  }
  for (const time of ticks(start, end, 8)) add(plot, "text", { x: x(time), y: bottom + 17, "text-anchor": "middle" }, time);
  add(plot, "text", { x: (left + right) / 2, y: 147, "text-anchor": "middle" }, "Time (s)");
  add(plot, "text", { x: -(top + bottom) / 2, y: 11, "text-anchor": "middle", transform: "rotate(-90)" }, event.unit);
  add(plot, "path", { class: "axis", "stroke-dasharray": "2 4", d: `M${x(timeOf(event.cells[FRAME]))} ${top}V${bottom}` });
  const spots = known.map(([time, value]) => `${x(time)} ${y(value)}`), stroke = colourOf(event);
  add(plot, "path", { id: "curve", d: "M" + spots.join("L"), fill: "none", stroke, "stroke-width": 2 });
  if (spots.length <= 80) add(plot, "path", { d: spots.map(spot => `M${spot}h0`).join(""), stroke, "stroke-width": 5.5 });
}

function showDetails(event) {
  const [id, frame, y, x, kind] = event.cells;
  byId("chosen").textContent = `Event ${id} · ${kind} · frame ${frame}, y ${y}, x ${x}`;
  if (event.saturated) add(byId("chosen"), "span", { style: "color:var(--care)" }, " · saturated: its amplitude is too low");
  showStrip(event);
  showTrace(event);
  byId("facts").replaceChildren();
  event.cells.forEach((value, column) => {
    if (column <= KIND) return;
    const fact = add(byId("facts"), "div");
    add(fact, "dt", {}, data.headings[column]);
    add(fact, "dd", {}, format(value) || "–");
  });
}
