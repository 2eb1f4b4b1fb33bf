"use strict";
const picture = document.querySelector("svg");
const panel = picture.querySelector("g");
const find = document.getElementById("find");
const statusLine = document.getElementById("status");
const hint = statusLine.textContent;
const whole = picture.getAttribute("viewBox");
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const words = (text) => (text ? text.split(" ") : []);
const keysOf = (numbers) => words(numbers).map((number) => `v${number}`);
const pairsOf = (keys) => keys.flatMap((key, i) => (i % 2 ? [[keys[i - 1], key]] : []));
const groupsOf = (shape) => words(shape.dataset.groups);
const tipOf = (shape) => shape.querySelector("title").textContent;
const placeOf = (dot) => ({ x: dot.cx.baseVal.value, y: dot.cy.baseVal.value });

function append(map, key, value) {
  if (!map.has(key)) map.set(key, []);
  map.get(key).push(value);
}

function element(tag, attributes) {
  const made = document.createElementNS(picture.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return made;
}

// What the picture holds. A crowded one has its edges in bundles, which list their ends.

const vertices = all("[data-name]");
const dots = new Map(vertices.map((dot) => [dot.dataset.key, dot]));
const shapesOf = new Map();
for (const shape of all("[data-groups]")) for (const key of groupsOf(shape)) append(shapesOf, key, shape);
const routes = new Map(all("polyline", panel).reverse().map((edge) => [groupsOf(edge).slice(0, 2).sort().join(), edge]));
const neighbours = new Map();
for (const bundle of all("[data-ends]:not([stroke-dasharray])")) {
  for (const [u, v] of pairsOf(keysOf(bundle.dataset.ends))) append(neighbours, u, v), append(neighbours, v, u);
}
const crowded = picture.classList.toggle("crowded", vertices.length > 400 || neighbours.size > 0);
const unnamed = vertices.length > 0 && !panel.querySelector("text");
const radius = vertices.reduce((most, dot) => Math.max(most, dot.r.baseVal.value), 0);
const trail = panel.insertBefore(element("g", { id: "trail", fill: "none" }), vertices[0] ?? null);
const names = panel.appendChild(element("g", { id: "names", "text-anchor": "middle", stroke: "#fff", "paint-order": "stroke" }));
for (const bundle of all("[data-ends][stroke-opacity]")) bundle.style.setProperty("--opacity", bundle.getAttribute("stroke-opacity"));
for (const item of all("[data-colour]")) item.style.borderColor = item.dataset.colour;

// Focus: some shapes are lit, and the occurrences in focus are traced over the picture.

let lit = [];
let chosen = null; // the shape or entry of the list that was clicked last
let round = null; // the open <details>

function route([u, v]) {
  const edge = routes.get([u, v].sort().join());
  if (edge) return `M${edge.getAttribute("points")}`;
  return `M${[u, v].map((key) => Object.values(placeOf(dots.get(key)))).join(" ")}`;
}

function trace(pairs, colour, boldness) {
  const line = element("path", { d: pairs.map(route).join(""), stroke: colour });
  line.style.strokeWidth = `calc(${Math.min(radius, 7) * boldness}px * var(--shrink, 1))`;
  trail.append(line);
}

function light(shapes, message, fade = true) {
  for (const shape of lit) shape.classList.remove("lit", "member"), shape.removeAttribute("style");
  lit = [...shapes];
  for (const shape of lit) shape.classList.add("lit");
  trail.replaceChildren();
  picture.classList.toggle("focused", fade && lit.length > 0);
  statusLine.textContent = message;
  nameSoon();
}

const ownShapes = (key) =>
  (shapesOf.get(key) ?? []).filter((shape) => groupsOf(shape)[0] === key && (shape.dataset.key || shape.tagName === "text"));

// Light up what belongs to the shapes, and the neighbours, strip and cliques of a vertex.
function showShapes(shapes, message) {
  const keys = shapes.map((shape) => shape.dataset.key);
  const members = keys.flatMap((key) => shapesOf.get(key));
  const ofVertices = keys.length <= 100 && keys.every((key) => key.startsWith("v"));
  const edges = ofVertices ? keys.flatMap((u) => (neighbours.get(u) ?? []).map((v) => [u, v])) : [];
  const near = ofVertices ? [...members.flatMap(groupsOf), ...edges.flat()] : [];
  light(new Set([...members, ...[...new Set(near)].flatMap(ownShapes)]), message);
  trace(edges, "#1f2933", 0.2);
}

function showOccurrences(entries, message, fade) {
  const colour = entries[0].dataset.colour;
  light(entries.flatMap((entry) => keysOf(entry.dataset.members)).flatMap(ownShapes), message, fade);
  trace(entries.flatMap((entry) => pairsOf(keysOf(entry.dataset.links))), colour, 0.7);
  for (const shape of lit) {
    shape.classList.add("member");
    if (shape.tagName === "circle") shape.style.fill = shape.style.stroke = colour;
  }
}

function show(target) {
  if (target.dataset.key) showShapes([target], tipOf(target));
  else showOccurrences([target], `Occurrence ${target.textContent}`, true);
}

function matches() {
  const exact = vertices.filter((dot) => dot.dataset.name === find.value);
  const wanted = find.value.toLowerCase();
  return exact.length ? exact : vertices.filter((dot) => dot.dataset.name.toLowerCase().includes(wanted));
}

// What is shown while the pointer is on nothing.
function rest() {
  picture.classList.toggle("one-round", Boolean(round));
  if (chosen) return show(chosen);
  if (find.value) {
    const found = matches();
    return showShapes(found, found.length === 1 ? tipOf(found[0]) : `${found.length} vertices in the picture match`);
  }
  if (round) return showOccurrences(all("button", round), round.firstElementChild.textContent, false);
  light([], hint);
}

function choose(target) {
  chosen?.classList.remove("chosen");
  chosen = target;
  chosen?.classList.add("chosen");
  rest();
}

// Zoom. Without names in the picture, dots stop growing, so that close ones part, and names appear.

const scale = () => picture.getScreenCTM().a;
const resizable = unnamed ? all("[stroke-width]", panel).map((shape) => [shape, shape.getAttribute("r"), shape.getAttribute("stroke-width"), shape.hasAttribute("stroke-dasharray")]) : [];
let shrink = 1;
let naming = 0;

function resize() {
  const wanted = Math.min(1, 2 ** Math.round(Math.log2(6 / (radius * scale()))));
  if (unnamed && wanted !== shrink) {
    shrink = wanted;
    trail.style.setProperty("--shrink", shrink);
    for (const [shape, r, width, dashed] of resizable) {
      if (r) shape.setAttribute("r", r * shrink);
      if (dashed) shape.setAttribute("stroke-dasharray", 4 * shrink);
      shape.setAttribute("stroke-width", width * shrink);
    }
  }
  nameSoon();
}

function nameSoon() {
  clearTimeout(naming);
  if (unnamed) naming = setTimeout(name, 60);
}

// Name the lit vertices in sight, or all of them, if they are few; no name covers another.
function name() {
  const [toScreen, frame] = [panel.getScreenCTM(), picture.getBoundingClientRect()];
  const inSight = (dot) => {
    const { x, y } = DOMPoint.fromPoint(placeOf(dot)).matrixTransform(toScreen);
    return x > frame.left && x < frame.right && y > frame.top && y < frame.bottom;
  };
  const few = (found) => (found.length <= 500 ? found : []);
  const first = few(lit.filter((shape) => shape.dataset.name !== undefined && inSight(shape)));
  const others = picture.classList.contains("focused") ? [] : few(vertices.filter(inSight)).reverse();
  const size = 12 / toScreen.a;
  const taken = [];
  names.replaceChildren();
  names.setAttribute("font-size", size);
  names.setAttribute("stroke-width", size / 4);
  for (const dot of new Set([...first, ...others])) {
    const text = dot.dataset.name.slice(0, 30);
    const { x, y: middle } = placeOf(dot);
    const half = 0.31 * size * text.length;
    const isFree = (y) => taken.every((box) => Math.abs(box.x - x) > box.half + half || Math.abs(box.y - y) > 1.1 * size);
    const hidesLit = (y) => first.map(placeOf).some((at) => Math.abs(at.x - x) < half && at.y < y + size / 4 && at.y > y - size);
    const free = [middle + radius * shrink + size, middle - radius * shrink - size / 3].filter(isFree);
    const y = free.find((y) => !hidesLit(y)) ?? free[0];
    if (y === undefined) continue;
    taken.push({ x, y, half });
    names.appendChild(element("text", { x, y })).textContent = text;
  }
}

function zoom(factor, point) {
  const box = picture.viewBox.baseVal;
  const width = Number(words(whole)[2]);
  const limited = Math.min(Math.max(factor, width / 2000 / box.width), (2 * width) / box.width);
  const { x, y } = point ?? { x: box.x + box.width / 2, y: box.y + box.height / 2 };
  const next = [x + (box.x - x) * limited, y + (box.y - y) * limited, box.width * limited, box.height * limited];
  picture.setAttribute("viewBox", next.join(" "));
  resize();
}

function goTo(found) {
  if (!unnamed) return;
  const { e, f } = panel.transform.baseVal[0].matrix;
  const [xs, ys] = [found.map((dot) => placeOf(dot).x + e), found.map((dot) => placeOf(dot).y + f)];
  const [left, right, top, bottom] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  const side = Math.max(60 * radius, 1.4 * (right - left), 1.4 * (bottom - top));
  picture.setAttribute("viewBox", [(left + right - side) / 2, (top + bottom - side) / 2, side, side].join(" "));
  resize();
}

// The controls.

const pointOf = (event) => new DOMPoint(event.clientX, event.clientY).matrixTransform(picture.getScreenCTM().inverse());
const on = (target, type, handler, options) => target?.addEventListener(type, handler, options);
const list = document.querySelector("aside");
let grabbed = null;
let dragged = 0;

on(find, "input", () => {
  choose(null);
  const found = find.value ? matches() : [];
  if (found.length === 1) goTo(found);
});
on(document.getElementById("in"), "click", () => zoom(1 / 2));
on(document.getElementById("out"), "click", () => zoom(2));
on(document.getElementById("reset"), "click", () => {
  picture.setAttribute("viewBox", whole);
  resize();
  choose(null);
});
on(window, "resize", resize);
on(picture, "pointerover", ({ target }) => {
  if (!crowded) return target.dataset.key ? show(target) : rest();
  if (!target.dataset.key) return;
  const [before, tip] = [statusLine.textContent, tipOf(target)];
  statusLine.textContent = tip;
  on(target, "pointerleave", () => chosen !== target && (statusLine.textContent = before), { once: true });
});
on(picture, "pointerleave", () => crowded || rest());
on(picture, "pointerdown", (event) => ([grabbed, dragged] = [pointOf(event), 0]));
on(picture, "pointermove", (event) => {
  if (!event.buttons || !grabbed) return (grabbed = null);
  const box = picture.viewBox.baseVal;
  const point = pointOf(event);
  dragged += scale() * Math.hypot(grabbed.x - point.x, grabbed.y - point.y);
  box.x += grabbed.x - point.x;
  box.y += grabbed.y - point.y;
  nameSoon();
});
on(picture, "click", ({ target }) => {
  if (dragged > 4) return;
  const number = target.dataset.name === undefined ? "none" : target.dataset.key.slice(1);
  const entry = (round ?? list)?.querySelector(`:scope > ul [data-members~="${number}"]`);
  entry?.scrollIntoView({ block: "nearest" });
  choose(entry && entry !== chosen ? entry : target.dataset.key ? target : null);
});
on(picture, "wheel", (event) => {
  event.preventDefault();
  const pixels = event.deltaMode ? 40 * event.deltaY : event.deltaY;
  zoom(2 ** (Math.min(Math.max(pixels, -400), 400) / 400), pointOf(event));
}, { passive: false });
on(list, "click", ({ target }) => {
  if (!target.dataset.members) return;
  choose(target === chosen ? null : target);
  if (chosen) goTo(keysOf(target.dataset.members).map((key) => dots.get(key)));
});
on(list, "toggle", ({ target }) => {
  if (target.open && round && round !== target) round.open = false;
  if (target.open || round === target) round = target.open ? target : null;
  choose(null);
}, { capture: true });
resize();
