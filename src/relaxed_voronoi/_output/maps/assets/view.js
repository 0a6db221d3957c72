// The data, which view.py makes. Its coordinates have one scale in x and y.

const ARRAYS = { $f4: Float32Array, $f8: Float64Array, $i4: Int32Array };

function unpacked(_, value) {
  const kind = value && Object.keys(ARRAYS).find((key) => value[key] !== undefined);
  if (!kind) return value;
  const text = atob(value[kind]),
    bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new ARRAYS[kind](bytes.buffer);
}

const byId = (id) => document.getElementById(id);
const view = JSON.parse(byId("view").textContent, unpacked);
const { inks, streets, edges, places, marks = [], areas = [] } = view;
const closedVertices = new Set(view.closed);
const map = byId("map");
const hiddenLayers = new Set();
let chosenPair = null;

const range = (count) => Array.from({ length: count }, (_, i) => i);
const countOf = (lines) => (lines ? lines.starts.length - 1 : 0);
const lineOf = (lines, i) => lines.points.subarray(2 * lines.starts[i], 2 * lines.starts[i + 1]);
const linesOf = (lines) => range(countOf(lines)).map((i) => lineOf(lines, i));
const placeOf = (v) => [places[2 * v], places[2 * v + 1]];
const colourOf = (label) => (label < 0 ? inks.faint : view.colours[label]);
const isShown = (layer) => !hiddenLayers.has(layer);

// A width or a size that shrinks as its marks grow in number.
function shrunk(count, least, most) {
  return Math.max(least, Math.min(most, most * (100 / count) ** 0.22));
}

function grouped(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(item);
  }
  return groups;
}

// The reduced edges between two vertices share one straight line.
const links = Array.from(
  grouped(range(countOf(edges)), (e) => [edges.tails[e], edges.heads[e]].sort().join()).values(),
  (arcs) => ({ arcs, chord: [...placeOf(edges.tails[arcs[0]]), ...placeOf(edges.heads[arcs[0]])] }),
);

// What is in sight between these ranges, and how long a pixel is there.
function sight([left, right] = map.layout.xaxis.range, [bottom, top] = map.layout.yaxis.range) {
  const pixel = (right - left) / map.clientWidth;
  const has = (x, y) => x >= left && x <= right && y >= bottom && y <= top;
  const [column, row] = [(x) => (x - left) / pixel, (y) => (top - y) / pixel];
  return { left, right, bottom, top, pixel, has, column, row };
}

// The corners of arrows along a line that has room: one, or one for each spacing. Both in pixels.
function arrowsOn(points, { pixel, has }, size, spacing = Infinity) {
  const step = (i) => [points[i + 2] - points[i], points[i + 3] - points[i + 1]],
    arrows = [];
  let total = 0;
  for (let i = 0; i + 2 < points.length; i += 2) total += Math.hypot(...step(i));
  if (!(total > 3.5 * size * pixel)) return arrows;
  const gap = total / Math.min(2000, Math.max(1, Math.floor(total / pixel / spacing)));
  for (let i = 0, next = gap / 2; i + 2 < points.length; i += 2) {
    const [dx, dy] = step(i),
      length = Math.hypot(dx, dy);
    for (; next < length; next += gap) {
      const x = points[i] + (dx * next) / length,
        y = points[i + 1] + (dy * next) / length;
      const u = (dx * size * pixel) / length,
        v = (dy * size * pixel) / length;
      const corner = ([a, b]) => [x + a * u - b * v, y + a * v + b * u];
      if (has(x, y))
        arrows.push(
          [
            [0.6, 0],
            [-0.5, 0.42],
            [-0.25, 0],
            [-0.5, -0.42],
          ].flatMap(corner),
        );
    }
    next -= length;
  }
  return arrows;
}

// Lines as an SVG path, with x and y taken through these functions.
function pathOf(lines, across = (x) => x, down = (y) => y) {
  const word = (value, i) => (i % 2 ? `,${down(value)}` : `${i ? "L" : "M"}${across(value)}`);
  return lines.map((points) => Array.from(points, word).join("")).join("");
}
