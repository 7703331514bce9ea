// Two pens with the same strokes, so that a saved SVG is what the canvas shows. They work in pixels.

/**
 * @typedef {{fill?: string, stroke?: string, width?: number, dashed?: boolean}} Paint
 * @typedef {object} Pen
 * @property {(ends: number[], paint: Paint) => void} lines Four numbers for each line.
 * @property {(corners: number[], paint: Paint) => void} polygon
 * @property {(x: number, y: number, r: number, paint: Paint, from?: number, to?: number) => void} disc
 *   A sector runs between two fractions of a turn, clockwise from the top.
 * @property {(text: string, x: number, y: number, size: number, anchor: "middle" | "start", halo?: string) => void} text
 */

export const INK = "#222222";
const FONT = "Helvetica, Arial, sans-serif";

/** @param {number} fraction */
function turn(fraction) {
  return 2 * Math.PI * (fraction - 0.25);
}

/** @param {CanvasRenderingContext2D} context @returns {Pen} */
export function canvasPen(context) {
  context.lineJoin = "round";
  const finish = (/** @type {Paint} */ { fill, stroke, width = 1, dashed }) => {
    if (fill) {
      context.fillStyle = fill;
      context.fill();
    }
    if (stroke) {
      Object.assign(context, { strokeStyle: stroke, lineWidth: width, lineCap: dashed ? "butt" : "round" });
      context.setLineDash(dashed ? [4 * Math.max(1, width)] : []);
      context.stroke();
    }
  };
  return {
    lines(ends, paint) {
      // One long path is far slower to fill in than many short ones.
      const batch = 4 * 32;
      for (let start = 0; start < ends.length; start += batch) {
        context.beginPath();
        for (let i = start; i < Math.min(ends.length, start + batch); i += 4) {
          context.moveTo(ends[i], ends[i + 1]);
          context.lineTo(ends[i + 2], ends[i + 3]);
        }
        finish(paint);
      }
    },
    polygon(corners, paint) {
      context.beginPath();
      for (let i = 0; i < corners.length; i += 2) context.lineTo(corners[i], corners[i + 1]);
      context.closePath();
      finish(paint);
    },
    disc(x, y, r, paint, from = 0, to = 1) {
      context.beginPath();
      if (to - from < 1) context.moveTo(x, y);
      context.arc(x, y, r, turn(from), turn(to));
      context.closePath();
      finish(paint);
    },
    text(text, x, y, size, anchor, halo = "#ffffff") {
      context.setLineDash([]);
      Object.assign(context, { font: `${size}px ${FONT}`, textAlign: anchor === "middle" ? "center" : "start", fillStyle: INK, strokeStyle: halo, lineWidth: size / 3 });
      context.strokeText(text, x, y + 0.35 * size);
      context.fillText(text, x, y + 0.35 * size);
    },
  };
}

/** @param {number} width @param {number} height @returns {Pen & {markup: () => string}} */
export function svgPen(width, height) {
  const namespace = "http://www.w3.org/2000/svg";
  const make = (/** @type {string} */ name, /** @type {Record<string, string | number>} */ attributes) => {
    const node = document.createElementNS(namespace, name);
    for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, String(typeof value === "number" ? +value.toFixed(2) : value));
    return node;
  };
  const svg = make("svg", { width, height, viewBox: `0 0 ${width} ${height}`, "font-family": FONT, "stroke-linejoin": "round" });
  const shape = (/** @type {string} */ name, /** @type {Record<string, string | number>} */ geometry, /** @type {Paint} */ paint) => {
    const { fill = "none", stroke = "none", width: thickness = 1, dashed } = paint;
    /** @type {Record<string, string | number>} */
    const ending = dashed ? { "stroke-dasharray": 4 * Math.max(1, thickness) } : { "stroke-linecap": "round" };
    svg.append(make(name, { ...geometry, fill, stroke, "stroke-width": thickness, ...ending }));
  };
  return {
    markup: () => new XMLSerializer().serializeToString(svg),
    lines: (ends, paint) => shape("path", { d: ends.map((value, i) => ["M", " ", "L", " "][i % 4] + value.toFixed(1)).join("") }, paint),
    polygon: (corners, paint) => shape("polygon", { points: corners.map((value) => value.toFixed(1)).join(" ") }, paint),
    disc(x, y, r, paint, from = 0, to = 1) {
      const rim = (/** @type {number} */ at) => `${(x + r * Math.cos(turn(at))).toFixed(2)} ${(y + r * Math.sin(turn(at))).toFixed(2)}`;
      if (to - from < 1) shape("path", { d: `M${x} ${y}L${rim(from)}A${r} ${r} 0 ${Number(to - from > 0.5)} 1 ${rim(to)}Z` }, paint);
      else shape("circle", { cx: x, cy: y, r }, paint);
    },
    text(text, x, y, size, anchor, halo = "#ffffff") {
      const place = { x, y: y + 0.35 * size, "font-size": size, "text-anchor": anchor };
      // The halo is an element of its own, since office programs ignore paint-order.
      for (const node of [make("text", { ...place, stroke: halo, "stroke-width": size / 3 }), make("text", { ...place, fill: INK })]) {
        // XML cannot hold these characters at all.
        node.textContent = text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, "\uFFFD");
        svg.append(node);
      }
    },
  };
}
