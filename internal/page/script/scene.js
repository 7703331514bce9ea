// The data that package picture has laid out, and what the reader has chosen of it.

/**
 * @typedef {{x: number, y: number, r: number, members: number[], label?: string, root?: boolean}} Circle
 * @typedef {{source: number, target: number, label: string, at: number, compared?: number, shortened?: boolean}} Link
 * @typedef {{label: string, color: string, count: number}} Class
 * @typedef {{name: string, values: string[], classes: Class[], classOf: number[]}} Column
 * @typedef {{plain: boolean, caption: string, width: number, height: number, names: string[],
 *   circles: Circle[], links: Link[], columns: Column[], color: number}} Scene
 * @typedef {{scene: Scene, column: Column | undefined, threshold: number, showNames: boolean, selected: Set<number>}} State
 * @typedef {{x: number, y: number, k: number, width: number, height: number}} Frame
 */

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
export function element(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page lacks #${id}`);
  return found;
}

/** @returns {State} */
export function loadState() {
  /** @type {Scene} */
  const scene = JSON.parse(element("scene", HTMLScriptElement).text);
  return { scene, column: scene.columns[scene.color], threshold: -1, showNames: false, selected: new Set() };
}

/** @param {State} state @param {Link} link */
export function joins(state, link) {
  return !state.scene.plain && Number(link.label) <= state.threshold;
}

/**
 * The circles of each cluster at the threshold.
 * @param {State} state
 * @returns {Circle[][]}
 */
export function clusters(state) {
  const { circles, links } = state.scene;
  const above = circles.map((_, i) => i);
  const top = (/** @type {number} */ i) => {
    while (above[i] !== i) i = above[i] = above[above[i]];
    return i;
  };
  for (const link of links) if (joins(state, link)) above[top(link.target)] = top(link.source);
  /** @type {Circle[][]} */
  const groups = circles.map(() => []);
  circles.forEach((circle, i) => groups[top(i)].push(circle));
  return groups.filter((group) => group.length > 0);
}

/**
 * The samples that hold the query in their name or metadata. If one has just that name, it alone.
 * @param {Scene} scene
 * @param {string} query
 */
export function search(scene, query) {
  const wanted = query.trim().toLowerCase();
  if (wanted === "") return [];
  const all = scene.names.map((_, i) => i);
  const named = all.filter((i) => scene.names[i].toLowerCase() === wanted);
  const fields = [scene.names, ...scene.columns.map((column) => column.values)];
  return named.length > 0 ? named : all.filter((i) => fields.some((field) => field[i].toLowerCase().includes(wanted)));
}

/** @param {Scene} scene @param {number} n */
export function counted(scene, n) {
  const [one, many] = scene.plain ? ["vertex", "vertices"] : ["sample", "samples"];
  return `${n} ${n === 1 ? one : many}`;
}
