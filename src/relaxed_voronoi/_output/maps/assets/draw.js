// The map itself. view.py makes its data, in coordinates that have one scale in x and y.

const ARRAYS = { $f4: Float32Array, $f8: Float64Array, $i4: Int32Array };
const view = JSON.parse(document.getElementById("view").textContent, (_, value) => {
  const kind = value && Object.keys(ARRAYS).find((key) => value[key] !== undefined);
  if (!kind) return value;
  const text = atob(value[kind]), bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new ARRAYS[kind](bytes.buffer);
});
const map = document.getElementById("map");
const { inks, streets, edges, places, marks = [] } = view;
const hidden = new Set();
let chosenPair = null;

const countOf = (lines) => (lines ? lines.starts.length - 1 : 0);
const lineOf = (lines, i) => lines.points.subarray(2 * lines.starts[i], 2 * lines.starts[i + 1]);
const placeOf = (v) => [places[2 * v], places[2 * v + 1]];
const chordOf = (e) => [...placeOf(edges.tails[e]), ...placeOf(edges.heads[e])];
const colourOf = (label) => (label < 0 ? inks.faint : view.colours[label]);
const range = (count) => Array.from({ length: count }, (_, i) => i);
const shrunk = (count, least, most) => Math.max(least, Math.min(most, most * (100 / count) ** 0.2));

// Plotly reads a label as markup, so users' names must not reach it as they are.
const escaped = (text) => text.replace(/[&<>$]/g, (sign) => `&#${sign.charCodeAt(0)};`);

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
const pairKey = (e) => [edges.tails[e], edges.heads[e]].sort((a, b) => a - b).join();
const links = [...grouped(range(countOf(edges)), pairKey).values()];
const oneWayStreets = range(countOf(streets)).filter((s) => streets.against[s] === Infinity);

// SVG is sharper, and a page may have only a few WebGL contexts; but a city needs one.
const busy = countOf(streets) + links.length + (countOf(streets) ? 0 : view.labels.length) > 6000;
const SCATTER = busy && document.createElement("canvas").getContext("webgl") ? "scattergl" : "scatter";

function lineTrace(layer, lines, color, width, more) {
  const x = [], y = [];
  for (const points of lines) {
    for (let i = 0; i < points.length; i += 2) x.push(points[i]), y.push(points[i + 1]);
    x.push(NaN), y.push(NaN);
  }
  return { type: SCATTER, mode: "lines", name: layer, x, y, line: { color, width }, ...more };
}

function dotTrace(layer, vertices, marker) {
  const [x, y] = [0, 1].map((axis) => vertices.map((v) => places[2 * v + axis]));
  return { type: SCATTER, mode: "markers", name: layer, x, y, marker };
}

function imageTrace() {
  const [rows, columns] = view.image, shades = [inks.faint, ...new Set(view.colours)];
  const numbers = view.colours.map((colour) => shades.indexOf(colour));
  const z = range(rows).map((row) =>
    Array.from(view.labels.subarray(row * columns, (row + 1) * columns), (l) => numbers[l] ?? 0));
  const colorscale = shades.map((shade, i) => [i / (shades.length - 1), shade]);
  return { type: "heatmap", z, dy: -1, y0: 0, zmin: 0, zmax: shades.length - 1, colorscale, showscale: false };
}

function traces() {
  if (view.image) return [imageTrace()];
  const all = [], count = countOf(streets), size = shrunk(marks.length, 5, 11);
  for (const [colour, own] of grouped(range(count), (s) => colourOf(streets.labels[s]))) {
    const lines = own.map((s) => lineOf(streets, s));
    all.push(lineTrace("network", lines, colour, shrunk(count, 1, 3.2)));
  }
  const alone = new Set(range(view.labels.length));
  for (let s = 0; s < count; s++) alone.delete(streets.tails[s]), alone.delete(streets.heads[s]);
  for (const [color, own] of grouped(alone, (v) => colourOf(view.labels[v]))) {
    all.push(dotTrace("network", own, { color, size: count ? 4 : shrunk(alone.size, 3, 9) }));
  }
  if (links.length) {
    const chords = links.map(([e]) => chordOf(e)), opacity = shrunk(links.length, 0.55, 0.85);
    all.push(lineTrace("reduced edges", chords, inks.ink, shrunk(links.length, 0.8, 1.4), { opacity }));
  }
  if (view.moves) {
    const moves = range(view.moves.length / 4).map((i) => view.moves.subarray(4 * i, 4 * i + 4));
    all.push(lineTrace("sites' moves", moves, inks.reduced, 1.2));
  }
  const kept = (junction) => marks.filter((m) => m.junction === junction).map((m) => m.vertex);
  const rim = (color) => ({ color, width: 1.2 });
  all.push(
    dotTrace("junctions", kept(true), { symbol: "diamond", size: 0.75 * size, color: "#fff", line: rim(inks.ink) }),
    dotTrace("terminals", kept(false), { size, color: inks.ink, line: rim("#fff") }),
    dotTrace("closed", view.closed, { symbol: "square-open", size: 1.3 * size, color: inks.ink, line: rim(inks.ink) }),
  );
  return all.filter((trace) => trace.x.length);
}

// Whatever changes with a click or a zoom is a shape: those are redrawn without the traces.
function pathOf(points) {
  let path = "";
  for (let i = 0; i < points.length; i += 2) path += `${i ? "L" : "M"}${points[i]},${points[i + 1]}`;
  return path;
}
const stroke = (path, color, width) => ({ type: "path", path, line: { color, width }, visible: !!path });
const fill = (path, fillcolor) => ({ ...stroke(path, fillcolor, 0), fillcolor });

const areaShapes = [...grouped(view.areas ?? [], (area) => colourOf(area.label))].map(([colour, areas]) => {
  const rings = areas.flatMap((area) => range(countOf(area)).map((i) => pathOf(lineOf(area, i)) + "Z"));
  return { ...stroke(rings.join(""), colour + "88", 1), fillcolor: colour + "30", layer: "below" };
});

// What is in sight, and how long a pixel is.
function sight() {
  const [left, right] = map.layout.xaxis.range, [bottom, top] = map.layout.yaxis.range;
  const has = (x, y) => x >= left && x <= right && y >= bottom && y <= top;
  return { left, top, has, pixel: (right - left) / map.clientWidth };
}

// Arrows of this size along a line: one, or one for each spacing, if it has room. In pixels.
function arrowsOn(points, { pixel, has }, size, spacing = Infinity) {
  const step = (i) => [points[i + 2] - points[i], points[i + 3] - points[i + 1]];
  let total = 0, path = "";
  for (let i = 0; i + 2 < points.length; i += 2) total += Math.hypot(...step(i));
  if (!(total > 3.5 * size * pixel)) return path;
  const gap = total / Math.min(500, Math.max(1, Math.floor(total / pixel / spacing)));
  for (let i = 0, next = gap / 2; i + 2 < points.length; i += 2) {
    const [dx, dy] = step(i), length = Math.hypot(dx, dy);
    for (; next < length; next += gap) {
      const x = points[i] + (dx * next) / length, y = points[i + 1] + (dy * next) / length;
      const u = (dx * size * pixel) / length, v = (dy * size * pixel) / length;
      const corner = ([a, b]) => [x + a * u - b * v, y + a * v + b * u];
      if (has(x, y)) path += pathOf([[0.6, 0], [-0.5, 0.42], [-0.25, 0], [-0.5, -0.42]].flatMap(corner)) + "Z";
    }
    next -= length;
  }
  return path;
}

function arrowShapes(seen) {
  const shapes = [], most = 2500;
  if (view.directed && !hidden.has("network")) {
    const darts = oneWayStreets.map((s) => [s, arrowsOn(lineOf(streets, s), seen, 8)]).filter(([, d]) => d);
    for (const [colour, own] of grouped(darts.length > most ? [] : darts, ([s]) => colourOf(streets.labels[s]))) {
      shapes.push(fill(own.map(([, dart]) => dart).join(""), colour));
    }
  }
  if (view.directed && !hidden.has("reduced edges")) {
    const darts = links.filter((arcs) => arcs.length === 1).map(([e]) => arrowsOn(chordOf(e), seen, 10));
    if (darts.filter(Boolean).length <= most) shapes.push(fill(darts.join(""), inks.ink));
  }
  return shapes;
}

function routeShapes(seen) {
  if (!chosenPair) return [];
  const { trueRoute, reducedRoute } = chosenPair;
  const veil = { ...fill("", "#ffffff8c"), visible: true, type: "rect", xref: "paper", yref: "paper", x0: 0, x1: 1, y0: 0, y1: 1 };
  const shapes = [
    veil,
    stroke(pathOf(reducedRoute), "#fff", 9),
    { ...stroke(pathOf(reducedRoute), inks.reduced, 5.5), name: "reduced route" },
    { ...stroke(pathOf(trueRoute), inks.true, 3), name: "true route" },
  ];
  if (view.directed) {
    shapes.push(fill(arrowsOn(reducedRoute, seen, 19, 130), inks.reduced));
    shapes.push(fill(arrowsOn(trueRoute, seen, 14, 130), inks.true));
  }
  for (const [stops, radius] of [[chosenPair.stops, 4.5], [chosenPair.ends, 7]]) {
    for (const [xanchor, yanchor] of stops.map((stop) => placeOf(marks[stop].vertex))) {
      const centre = { xsizemode: "pixel", ysizemode: "pixel", xanchor, yanchor };
      const box = { x0: -radius, x1: radius, y0: -radius, y1: radius };
      const look = { fillcolor: inks.ink, line: { color: "#fff", width: 1.5 } };
      if (seen.has(xanchor, yanchor)) shapes.push({ type: "circle", ...centre, ...box, ...look });
    }
  }
  return shapes;
}

// The names in sight, unless they are a crowd. None covers another.
function nameLabels({ has, left, top, pixel }) {
  const ends = chosenPair ? chosenPair.ends.map((end) => marks[end]) : [];
  const others = hidden.has("terminals") ? [] : marks.filter((m) => !m.junction && has(...placeOf(m.vertex)));
  const boxes = [], labels = [];
  for (const mark of new Set([...ends, ...(others.length > 70 ? [] : others)])) {
    const [x, y] = placeOf(mark.vertex), chosen = ends.includes(mark), letters = [...mark.name];
    const text = letters.length > 32 ? letters.slice(0, 31).join("") + "\u2026" : mark.name;
    const [column, row, half] = [(x - left) / pixel, (top - y) / pixel, 3.6 * text.length + 3];
    const isFree = (shift) => boxes.every((b) => Math.abs(b.column - column) > b.half + half || Math.abs(b.row - row + shift) > 17);
    const yshift = [17, -17].find(isFree) ?? (chosen ? -17 : 0);
    if (!yshift || !has(x, y)) continue;
    boxes.push({ column, row: row - yshift, half });
    const font = { size: 12, color: inks.ink, weight: chosen ? 700 : 400, shadow: "0 0 2px #fff, 0 0 3px #fff, 0 0 4px #fff, 0 0 4px #fff" };
    labels.push({ x, y, yshift, font, text: escaped(text), showarrow: false, opacity: chosenPair && !chosen ? 0.5 : 1 });
  }
  return labels;
}

function drawScale({ pixel }) {
  const power = 10 ** Math.floor(Math.log10(120 * pixel)), bar = document.getElementById("scale");
  const metres = power * [5, 2, 1].find((factor) => factor * power <= 120 * pixel);
  bar.textContent = metres < 1000 ? `${+metres.toPrecision(1)} m` : `${metres / 1000} km`;
  bar.style.width = `${metres / pixel}px`;
  bar.hidden = !view.metres;
}

function decorate() {
  const seen = sight(), areas = hidden.has("areas") ? [] : areaShapes;
  // The first shape is the line under the pointer.
  const shapes = [stroke("", inks.ink, 3.5), ...areas, ...arrowShapes(seen), ...routeShapes(seen)];
  drawScale(seen);
  return Plotly.relayout(map, { shapes, annotations: nameLabels(seen) });
}

function rangesAround(x, y, pixel) {
  const [across, up] = [(pixel * map.clientWidth) / 2, (pixel * map.clientHeight) / 2];
  return [[x - across, x + across], [y - up, y + up]];
}

// The ranges that hold these lists of points, with a margin in pixels.
function rangesFor(lists, margin) {
  const low = [Infinity, Infinity], high = [-Infinity, -Infinity];
  for (const points of lists) {
    points.forEach((value, i) => {
      if (value < low[i % 2]) low[i % 2] = value;
      if (value > high[i % 2]) high[i % 2] = value;
    });
  }
  const room = [map.clientWidth, map.clientHeight].map((side) => Math.max(side - 2 * margin, side / 2, 1));
  const pixel = Math.max(...room.map((side, axis) => (high[axis] - low[axis]) / side));
  if (low[0] > high[0]) return null;
  return rangesAround((low[0] + high[0]) / 2, (low[1] + high[1]) / 2, pixel || 0.1);
}

const show = (ranges) => ranges && Plotly.relayout(map, { "xaxis.range": ranges[0], "yaxis.range": ranges[1] });

function everything() {
  if (view.image) return rangesFor([[-0.5, 0.5, view.image[1] - 0.5, 0.5 - view.image[0]]], 30);
  return rangesFor([places, streets.points, ...(view.areas ?? []).map((area) => area.points)], 40);
}

async function drawMap() {
  const [across, up] = everything(), axis = { visible: false, autorange: false };
  const layout = {
    xaxis: { ...axis, range: across },
    yaxis: { ...axis, range: up, scaleanchor: "x" },
    margin: { l: 0, r: 0, t: 0, b: 0 },
    font: { family: getComputedStyle(map).fontFamily },
    dragmode: "pan",
    hovermode: false,
    showlegend: false,
  };
  const config = { scrollZoom: true, responsive: true, displayModeBar: false, doubleClick: false, showTips: false };
  await Plotly.newPlot(map, traces(), layout, config);
  map.on("plotly_relayout", (change) => Object.keys(change).some((key) => /axis|autosize/.test(key)) && decorate());
  await decorate();
}
