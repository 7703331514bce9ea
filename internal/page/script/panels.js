// The legend, the details and the tip. Users' text only ever becomes text nodes.
import { clusters, counted } from "./scene.js";
/** @import {Circle, Scene, State} from "./scene.js" */

const MOST_LISTED = 30;

/** @param {string} name @param {...(Node | string)} content */
function tag(name, ...content) {
  const node = document.createElement(name);
  node.append(...content);
  return node;
}

/** @param {() => void} action @param {...(Node | string)} content */
function choice(action, ...content) {
  const button = tag("button", ...content);
  button.addEventListener("click", action);
  return tag("li", button);
}

/** @param {State} state @param {(samples: number[]) => void} select */
export function legendItems({ column }, select) {
  if (!column) return [];
  return column.classes.map(({ label, color, count }, i) => {
    const swatch = Object.assign(tag("span"), { className: "swatch" });
    swatch.style.background = color;
    return choice(() => select(column.classOf.flatMap((of, sample) => (of === i ? [sample] : []))), swatch, `${label} (${count})`);
  });
}

/** @param {Scene} scene @param {Circle} circle */
function title(scene, { members }) {
  return scene.names[members[0]] + (members.length > 1 ? ` and ${members.length - 1} identical` : "");
}

/** A circle's neighbours, the nearest first. @param {Scene} scene @param {Circle} circle */
function branches(scene, circle) {
  return scene.links
    .filter((link) => scene.circles[link.source] === circle || scene.circles[link.target] === circle)
    .sort((a, b) => Number(a.label) - Number(b.label))
    .map((link) => {
      const outward = scene.circles[link.source] === circle;
      const other = scene.circles[outward ? link.target : link.source];
      const text = scene.plain
        ? `${outward ? "To" : "From"} ${title(scene, other)}: ${link.label}`
        : `${title(scene, other)}: ${link.label} of ${link.compared ?? 0} loci differ`;
      return { other, text };
    });
}

/** @param {State} state @param {Circle} circle */
export function tipText({ scene }, circle) {
  const mostColumns = 8;
  const lines = scene.columns.slice(0, mostColumns).flatMap(({ name, values }) => {
    const distinct = [...new Set(circle.members.map((member) => values[member]))].filter(Boolean);
    return distinct.length === 0 ? [] : [`${name}: ${distinct.slice(0, 3).join(", ")}${distinct.length > 3 ? ", …" : ""}`];
  });
  return [title(scene, circle), ...lines, ...branches(scene, circle).slice(0, 1).map(({ text }) => text)].join("\n");
}

/**
 * @param {State} state @param {Circle} circle
 * @param {(samples: number[]) => void} select @param {(circle: Circle) => void} visit
 */
export function detailNodes(state, circle, select, visit) {
  const { scene } = state;
  const rest = (/** @type {unknown[]} */ list) => (list.length > MOST_LISTED ? [tag("p", `and ${list.length - MOST_LISTED} more`)] : []);
  const sought = circle.members.filter((member) => state.selected.has(member));
  const members = sought.length > 0 ? sought : circle.members;
  const samples = members.slice(0, MOST_LISTED).flatMap((member) => [
    tag("h2", scene.names[member]),
    tag("dl", ...scene.columns.filter(({ values }) => values[member]).flatMap(({ name, values }) => [tag("dt", name), tag("dd", values[member])])),
  ]);
  const near = branches(scene, circle);
  const choices = near.slice(0, MOST_LISTED).map(({ other, text }) => choice(() => visit(other), text));
  const cluster = state.threshold < 0 ? [] : (clusters(state).find((group) => group.includes(circle)) ?? []).flatMap((c) => c.members);
  const offer = cluster.length > 1 ? [tag("ul", choice(() => select(cluster), `Select its cluster of ${counted(scene, cluster.length)}`))] : [];
  return [...offer, ...samples, ...rest(members), tag("h2", "Branches"), tag("ul", ...choices), ...rest(near)];
}
