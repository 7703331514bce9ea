// Draws what lies within a frame, with less detail the smaller it is.
import { INK } from "./pens.js";
import { joins } from "./scene.js";
/** @import {Pen} from "./pens.js" */
/** @import {Circle, Frame, Link, State} from "./scene.js" */

const LINK_COLOR = "#777777";
const CLUSTER_COLOR = "#ffe3a8";
const SELECTED_COLOR = "#e6194b";
const PLAIN_COLOR = "#cfe3f3";
/** Circles never shrink below this radius in pixels, and text is left out below this size. */
const LEAST_RADIUS = 1.6;
const LEAST_TEXT = 6;

/** @typedef {{link: Link, ends: number[], dx: number, dy: number}} Segment */
/** @typedef {{circle: Circle, x: number, y: number, r: number}} Spot */

/** @param {Pen} pen @param {State} state @param {Frame} frame */
export function drawTree(pen, state, frame) {
  const { width, height, k } = frame;
  pen.polygon([0, 0, width, 0, width, height, 0, height], { fill: "#ffffff" });
  const segments = visibleSegments(state, frame);
  const spots = visibleSpots(state, frame);
  const endsOf = (/** @type {(link: Link) => unknown} */ wanted) => segments.filter(({ link }) => wanted(link)).flatMap(({ ends }) => ends);
  if (state.threshold >= 0) {
    pen.lines(endsOf((link) => joins(state, link)), { stroke: CLUSTER_COLOR, width: Math.max(6, 30 * k) });
    const joined = new Set(segments.filter(({ link }) => joins(state, link)).flatMap(({ link }) => [state.scene.circles[link.source], state.scene.circles[link.target]]));
    for (const { circle, x, y, r } of spots) {
      if (joined.has(circle) || circle.members.length > 1) pen.disc(x, y, r + Math.max(2, 6 * k), { fill: CLUSTER_COLOR });
    }
  }
  const stroke = { stroke: LINK_COLOR, width: Math.min(2, Math.max(0.5, 1.2 * k)) };
  pen.lines(endsOf((link) => !link.shortened), stroke);
  pen.lines(endsOf((link) => link.shortened), { ...stroke, dashed: true });
  for (const spot of spots) drawCircle(pen, state, spot);
  for (const { circle, x, y, r } of spots) {
    if (isSelected(state, circle)) pen.disc(x, y, r + 2.5, { stroke: SELECTED_COLOR, width: 2.5 });
  }
  if (11 * k >= LEAST_TEXT) drawLabels(pen, state, segments, spots, k);
}

/** @param {State} state @param {Circle} circle */
function isSelected(state, circle) {
  return state.selected.size > 0 && circle.members.some((member) => state.selected.has(member));
}

/** @param {State} state @param {Frame} frame @returns {Segment[]} */
function visibleSegments({ scene }, { x, y, k, width, height }) {
  const segments = [];
  for (const link of scene.links) {
    const a = scene.circles[link.source];
    const b = scene.circles[link.target];
    const length = Math.hypot(b.x - a.x, b.y - a.y);
    if (length * k < 2 * LEAST_RADIUS) continue;
    const dx = (b.x - a.x) / length;
    const dy = (b.y - a.y) / length;
    const ends = [x + k * (a.x + dx * a.r), y + k * (a.y + dy * a.r), x + k * (b.x - dx * b.r), y + k * (b.y - dy * b.r)];
    const [x0, y0, x1, y1] = ends;
    if (Math.max(x0, x1) >= 0 && Math.min(x0, x1) <= width && Math.max(y0, y1) >= 0 && Math.min(y0, y1) <= height) segments.push({ link, ends, dx, dy });
  }
  return segments;
}

/**
 * Of tiny circles that fall on one place, only the first is drawn, and the first that is selected.
 * @param {State} state @param {Frame} frame @returns {Spot[]}
 */
function visibleSpots(state, frame) {
  const spots = [];
  const taken = new Set();
  for (const circle of state.scene.circles) {
    const x = frame.x + frame.k * circle.x;
    const y = frame.y + frame.k * circle.y;
    const r = Math.max(LEAST_RADIUS, frame.k * circle.r);
    if (x + r < 0 || y + r < 0 || x - r > frame.width || y - r > frame.height) continue;
    const place = 2 * ((y >> 1) * 8192 + (x >> 1)) + Number(isSelected(state, circle));
    if (r > LEAST_RADIUS || !taken.has(place)) spots.push({ circle, x, y, r });
    taken.add(place);
  }
  return spots;
}

/** @param {Pen} pen @param {State} state @param {Spot} spot */
function drawCircle(pen, { column }, { circle, x, y, r }) {
  const outline = { stroke: INK, width: Math.min(1, r / 9) };
  if (!column) {
    pen.disc(x, y, r, r > 3 ? { fill: PLAIN_COLOR, ...outline } : { fill: "#4a7fb0" });
  } else {
    const counts = column.classes.map(() => 0);
    for (const member of circle.members) counts[column.classOf[member]]++;
    let done = 0;
    counts.forEach((count, i) => {
      if (count > 0) pen.disc(x, y, r, { fill: column.classes[i].color, ...outline }, done / circle.members.length, (done + count) / circle.members.length);
      done += count;
    });
  }
  if (circle.root) pen.disc(x, y, r * (1 - 3 / circle.r), outline);
}

/** @param {Pen} pen @param {State} state @param {Segment[]} segments @param {Spot[]} spots @param {number} k */
function drawLabels(pen, { scene, column, showNames }, segments, spots, k) {
  const scale = Math.min(k, 1.4);
  for (const { link, ends: [x0, y0, x1, y1], dx, dy } of segments) {
    const barb = (/** @type {number} */ side) => [x1 - scale * (10 * dx + side * dy), y1 - scale * (10 * dy - side * dx)];
    if (scene.plain) pen.polygon([x1, y1, ...barb(4), ...barb(-4)], { fill: LINK_COLOR });
    pen.text(link.label, x0 + (x1 - x0) * link.at, y0 + (y1 - y0) * link.at, 11 * scale, "middle");
  }
  for (const { circle, x, y, r } of spots) {
    const more = circle.members.length > 1 ? ` +${circle.members.length - 1}` : "";
    if (circle.label) pen.text(circle.label, x, y, 11 * k, "middle", column ? undefined : PLAIN_COLOR);
    else if (showNames) pen.text(scene.names[circle.members[0]] + more, x, y + r + 6 * scale, 9 * scale, "middle");
  }
}

/**
 * On the page the legend and caption stand beside the tree, but a saved view must carry them.
 * @param {Pen} pen @param {State} state @param {Frame} frame
 */
export function drawLegend(pen, { column, scene, threshold }, { height }) {
  pen.text(scene.caption + (threshold >= 0 ? ` Shaded: joined by branches up to ${threshold}.` : ""), 12, height - 14, 12, "start");
  if (!column) return;
  pen.text(column.name, 12, 20, 14, "start");
  column.classes.forEach(({ label, color, count }, i) => {
    pen.disc(19, 42 + 22 * i, 7, { fill: color, stroke: INK, width: 0.7 });
    pen.text(`${label} (${count})`, 32, 42 + 22 * i, 13, "start");
  });
}
