// What the reader can save. Each file is made in the browser.
import { drawLegend, drawTree } from "./draw.js";
import { canvasPen, svgPen } from "./pens.js";
import { sizedContext } from "./view.js";
/** @import {Frame, State} from "./scene.js" */

/** @param {string} name @param {Blob} content */
function download(name, content) {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** A cell that a spreadsheet takes as text or a number, and never as a formula. @param {string} value */
function cell(value) {
  const isNumber = /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i.test(value);
  const text = /^\s*[=+\-@＝＋－＠]/.test(value) && !isNumber ? `'${value}` : value;
  return /[\t\n\r",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** @param {State} state */
export function saveSelection({ scene, selected }) {
  const header = [scene.plain ? "vertex" : "sample", ...scene.columns.map((column) => column.name)];
  const rows = [...selected].sort((a, b) => a - b).map((i) => [scene.names[i], ...scene.columns.map((column) => column.values[i])]);
  // Without the byte order mark, Excel does not read UTF-8.
  download("selection.tsv", new Blob(["\uFEFF", ...[header, ...rows].map((row) => row.map(cell).join("\t") + "\n")], { type: "text/tab-separated-values" }));
}

/** @param {State} state @param {Frame} frame */
export function saveSVG(state, frame) {
  const pen = svgPen(frame.width, frame.height);
  drawTree(pen, state, frame);
  drawLegend(pen, state, frame);
  download("tree.svg", new Blob([pen.markup()], { type: "image/svg+xml" }));
}

/** @param {State} state @param {Frame} frame */
export function savePNG(state, frame) {
  const printDensity = 3;
  const canvas = document.createElement("canvas");
  const pen = canvasPen(sizedContext(canvas, frame, printDensity));
  drawTree(pen, state, frame);
  drawLegend(pen, state, frame);
  canvas.toBlob((image) => image && download("tree.png", image));
}
