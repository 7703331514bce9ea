// Connects the controls to the state and the view.
import * as d3 from "d3";
import { detailNodes, legendItems, tipText } from "./panels.js";
import { savePNG, saveSelection, saveSVG } from "./save.js";
import { clusters, counted, element, loadState, search } from "./scene.js";
import { View } from "./view.js";
/** @import {Circle} from "./scene.js" */

const POINTER_SLACK = 6;

class Controls {
  state = loadState();
  view = new View(element("view", HTMLCanvasElement), this.state);
  /** The circle whose details are shown. @type {Circle | undefined} */
  current = undefined;

  /** @param {Iterable<number>} samples @param {Circle} [current] */
  select(samples, current) {
    this.state.selected = new Set(samples);
    this.current = current;
    this.refresh();
  }

  /** @param {Circle | undefined} circle @param {boolean} adding */
  pick(circle, adding) {
    const members = circle?.members ?? [];
    const { selected } = this.state;
    if (!adding) this.select(members, circle);
    else if (members.every((member) => selected.has(member))) this.select([...selected].filter((sample) => !members.includes(sample)));
    else this.select([...selected, ...members], circle);
  }

  refresh() {
    const { state, current } = this;
    element("selected", HTMLOutputElement).value = `${counted(state.scene, state.selected.size)} selected`;
    for (const id of ["save-tsv", "clear"]) element(id, HTMLButtonElement).disabled = state.selected.size === 0;
    const details = element("details", HTMLElement);
    const hadFocus = details.contains(document.activeElement);
    const visit = (/** @type {Circle} */ circle) => {
      this.view.show([circle]);
      this.pick(circle, false);
    };
    details.replaceChildren(...(current ? detailNodes(state, current, (samples) => this.select(samples), visit) : []));
    if (hadFocus) (details.querySelector("button") ?? element("save-tsv", HTMLButtonElement)).focus();
    this.view.redraw();
  }

  connectSearch() {
    const { scene } = this.state;
    const input = element("search", HTMLInputElement);
    input.addEventListener("input", () => {
      const found = new Set(search(scene, input.value));
      const circles = scene.circles.filter((circle) => circle.members.some((member) => found.has(member)));
      element("found", HTMLOutputElement).value = input.value.trim() && `${counted(scene, found.size)} found`;
      this.view.show(circles);
      this.select(found, circles.length === 1 ? circles[0] : undefined);
    });
  }

  connectColors() {
    const { state } = this;
    const menu = element("color", HTMLSelectElement);
    const showLegend = () => element("legend", HTMLElement).replaceChildren(...legendItems(state, (samples) => this.select(samples)));
    element("colouring", HTMLElement).hidden = state.scene.columns.length === 0;
    state.scene.columns.forEach(({ name }, i) => menu.add(new Option(name, String(i))));
    menu.value = String(state.scene.color);
    menu.addEventListener("change", () => {
      state.column = state.scene.columns[Number(menu.value)];
      showLegend();
      this.refresh();
    });
    showLegend();
  }

  connectThreshold() {
    const { state } = this;
    const [slider, field, names] = ["slider", "threshold", "names"].map((id) => element(id, HTMLInputElement));
    element("grouping", HTMLElement).hidden = state.scene.plain;
    // Outbreaks are sought at small thresholds. Greater ones can be typed.
    slider.max = String(Math.min(100, state.scene.links.reduce((most, link) => Math.max(most, Number(link.label)), 0)));
    const set = (/** @type {string} */ value) => {
      state.threshold = value === "" ? -1 : Number(value);
      const count = clusters(state).filter((group) => group.length > 1 || group[0].members.length > 1).length;
      element("clusters", HTMLOutputElement).value = state.threshold < 0 ? "" : `${count} ${count === 1 ? "cluster" : "clusters"} of two or more samples`;
      this.refresh();
    };
    slider.addEventListener("input", () => set((field.value = slider.value === "-1" ? "" : slider.value)));
    field.addEventListener("input", () => {
      slider.value = field.value || "-1";
      set(field.value);
    });
    names.addEventListener("change", () => {
      state.showNames = names.checked;
      this.refresh();
    });
  }

  connectButtons() {
    const { state, view } = this;
    const actions = {
      "zoom-in": () => view.zoomBy(1.5),
      "zoom-out": () => view.zoomBy(1 / 1.5),
      fit: () => view.show(state.scene.circles),
      clear: () => this.select([]),
      "save-tsv": () => saveSelection(state),
      "save-svg": () => saveSVG(state, view.frame()),
      "save-png": () => savePNG(state, view.frame()),
    };
    for (const [id, action] of Object.entries(actions)) element(id, HTMLButtonElement).addEventListener("click", action);
    view.canvas.addEventListener("keydown", (event) => {
      const { width, height } = view.frame();
      /** @type {Record<string, (() => void) | undefined>} */
      const keys = {
        ArrowLeft: () => view.panBy(60, 0), ArrowRight: () => view.panBy(-60, 0), ArrowUp: () => view.panBy(0, 60), ArrowDown: () => view.panBy(0, -60),
        "+": actions["zoom-in"], "=": actions["zoom-in"], "-": actions["zoom-out"], 0: actions.fit, Escape: actions.clear,
        Enter: () => this.pick(view.circleAt(width / 2, height / 2, Infinity), event.shiftKey),
      };
      const action = keys[event.key];
      if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      action();
    });
  }

  connectPointer() {
    const { state, view } = this;
    const tip = element("tip", HTMLElement);
    /** Where a box that is being dragged began. @type {[number, number] | undefined} */
    let corner;
    const under = (/** @type {MouseEvent} */ event) => view.circleAt(...d3.pointer(event), POINTER_SLACK);
    view.canvas.addEventListener("pointerdown", (event) => {
      corner = event.shiftKey ? d3.pointer(event) : undefined;
      if (corner) view.canvas.setPointerCapture(event.pointerId);
    });
    view.canvas.addEventListener("pointermove", (event) => {
      const [x, y] = d3.pointer(event);
      if (corner && event.buttons) canvasBox(view.present(), corner, [x, y]);
      const circle = event.buttons ? undefined : under(event);
      tip.hidden = !circle;
      if (!circle) return;
      tip.textContent = tipText(state, circle);
      tip.style.left = `${Math.max(0, Math.min(x + 14, view.canvas.clientWidth - 280))}px`;
      tip.style.top = `${Math.max(0, Math.min(y + 14, view.canvas.clientHeight - tip.offsetHeight))}px`;
    });
    for (const name of ["pointerleave", "wheel"]) view.canvas.addEventListener(name, () => (tip.hidden = true), { capture: true, passive: true });
    view.canvas.addEventListener("click", (event) => {
      const [x, y] = d3.pointer(event);
      if (corner && Math.hypot(x - corner[0], y - corner[1]) > POINTER_SLACK) this.select([...state.selected, ...view.circlesIn(corner, [x, y]).flatMap((c) => c.members)]);
      else this.pick(under(event), event.shiftKey);
    });
  }
}

/** @param {CanvasRenderingContext2D} context @param {number[]} from @param {number[]} to */
function canvasBox(context, [x0, y0], [x1, y1]) {
  context.fillStyle = "#4a7fb033";
  context.fillRect(x0, y0, x1 - x0, y1 - y0);
}

export function start() {
  const controls = new Controls();
  element("caption", HTMLElement).textContent = controls.state.scene.caption;
  controls.connectSearch();
  controls.connectColors();
  controls.connectThreshold();
  controls.connectButtons();
  controls.connectPointer();
  controls.refresh();
}
