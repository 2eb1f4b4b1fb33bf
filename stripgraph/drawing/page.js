"use strict";
const picture = document.querySelector("svg");
const find = document.getElementById("find");
const statusLine = document.getElementById("status");
const hint = statusLine.textContent;
const whole = picture.getAttribute("viewBox");
const shapes = [...picture.querySelectorAll("[data-groups]")];
const vertices = [...picture.querySelectorAll("[data-name]")];
const groupsOf = (shape) => shape.dataset.groups.split(" ");
const tipOf = (shape) => shape.querySelector("title").textContent;

// Light up what belongs to the chosen shapes, and the neighbours, strip and cliques of a vertex.
function focusOn(chosen, message) {
  const keys = new Set(chosen.map((shape) => shape.dataset.key));
  const members = new Set(shapes.filter((shape) => groupsOf(shape).some((key) => keys.has(key))));
  const ofVertices = chosen.every((shape) => shape.dataset.key.startsWith("v"));
  const near = new Set(ofVertices ? [...members].flatMap(groupsOf) : []);
  for (const shape of shapes) {
    const isNear = near.has(groupsOf(shape)[0]) && (shape.dataset.key || shape.tagName === "text");
    shape.classList.toggle("lit", members.has(shape) || Boolean(isNear));
  }
  picture.classList.toggle("focused", chosen.length > 0);
  statusLine.textContent = message;
}

function search() {
  if (!find.value) return focusOn([], hint);
  const exact = vertices.filter((vertex) => vertex.dataset.name === find.value);
  const wanted = find.value.toLowerCase();
  const found = exact.length
    ? exact
    : vertices.filter((vertex) => vertex.dataset.name.toLowerCase().includes(wanted));
  focusOn(found, found.length === 1 ? tipOf(found[0]) : `${found.length} vertices in the picture match`);
}

const pointOf = (event) =>
  new DOMPoint(event.clientX, event.clientY).matrixTransform(picture.getScreenCTM().inverse());
let grabbed = null;

find.addEventListener("input", search);
document.getElementById("reset").addEventListener("click", () => picture.setAttribute("viewBox", whole));
picture.addEventListener("pointerover", ({ target }) =>
  target.dataset.key ? focusOn([target], tipOf(target)) : search());
picture.addEventListener("pointerleave", search);
picture.addEventListener("pointerdown", (event) => (grabbed = pointOf(event)));
picture.addEventListener("pointermove", (event) => {
  if (!event.buttons || !grabbed) return (grabbed = null);
  const box = picture.viewBox.baseVal;
  const point = pointOf(event);
  box.x += grabbed.x - point.x;
  box.y += grabbed.y - point.y;
});
picture.addEventListener("wheel", (event) => {
  event.preventDefault();
  const box = picture.viewBox.baseVal;
  const point = pointOf(event);
  const factor = event.deltaY > 0 ? 1.15 : 1 / 1.15;
  box.x = point.x + (box.x - point.x) * factor;
  box.y = point.y + (box.y - point.y) * factor;
  box.width *= factor;
  box.height *= factor;
}, { passive: false });
