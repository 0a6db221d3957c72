// Plotly's part of the map: panning and zooming, the kept vertices, their names, and the routes.

const MOST_NAMES = 70;
const HALO = "0 0 2px #fff, 0 0 3px #fff, 0 0 4px #fff, 0 0 4px #fff";

// Plotly reads a label as markup, so users' names must not reach it as they are.
const escaped = (text) => text.replace(/[&<>$]/g, (sign) => `&#${sign.charCodeAt(0)};`);

function dots(name, vertices, marker, opacity = 1) {
  const [x, y] = [0, 1].map((axis) => vertices.map((v) => places[2 * v + axis]));
  return { mode: "markers", name, x, y, marker, opacity, visible: isShown(name) };
}

function route(name, points, color, width) {
  const [x, y] = [0, 1].map((axis) => points.filter((_, i) => i % 2 === axis));
  return { mode: "lines", name, x, y, line: { color, width } };
}

function image() {
  const [rows, columns] = view.image,
    shades = [inks.faint, ...new Set(view.colours)];
  const numbers = view.colours.map((colour) => shades.indexOf(colour));
  const row = (i) =>
    view.labels.subarray(i * columns, (i + 1) * columns).map((l) => numbers[l] ?? 0);
  const colorscale = shades.map((shade, i) => [i / (shades.length - 1), shade]);
  const scale = { zmin: 0, zmax: shades.length - 1, colorscale, showscale: false };
  return { type: "heatmap", z: range(rows).map(row), y: range(rows).map((i) => -i), ...scale };
}

const picture = view.image && image();
const rim = (color) => ({ color, width: 1.2 });

// Only what is in sight, or a short pan away, and larger as it thins out.
function keptTraces(seen) {
  const [across, up] = [seen.right - seen.left, seen.top - seen.bottom];
  const near = sight([seen.left - across, seen.right + across], [seen.bottom - up, seen.top + up]);
  const size = shrunk(marks.filter(({ vertex }) => seen.has(...placeOf(vertex))).length * 2, 4, 11);
  const nearby = (vertices) => vertices.filter((v) => near.has(...placeOf(v)));
  const kept = (junction) =>
    nearby(marks.filter((m) => m.junction === junction).map((m) => m.vertex));
  const looks = [
    [
      "junctions",
      kept(true),
      { symbol: "diamond", size: 0.7 * size, color: "#fff", line: rim(inks.ink) },
    ],
    ["terminals", kept(false), { size: size + 1, color: inks.ink, line: rim("#fff") }],
    ["closed", nearby(view.closed), { symbol: "square-open", size: 1.35 * size, color: inks.ink }],
  ];
  return looks.map((look) => dots(...look, chosenPair ? 0.7 : 1));
}

function pairTraces({ trueRoute, reducedRoute, stops, ends }) {
  const vertices = (kept) => kept.map((i) => marks[i].vertex);
  return [
    route("halo", reducedRoute, "#fff", 9),
    route("reduced route", reducedRoute, inks.reduced, 6),
    route("true route", trueRoute, inks.true, 3),
    dots("stops", vertices(stops), {
      size: 9,
      color: "#fff",
      line: { color: inks.reduced, width: 2 },
    }),
    dots("ends", vertices(ends), { size: 15, color: inks.ink, line: { color: "#fff", width: 2 } }),
  ];
}

function pairArrows({ trueRoute, reducedRoute }, seen) {
  const sets = [
    [reducedRoute, 20, inks.reduced],
    [trueRoute, 14, inks.true],
  ];
  return sets.flatMap(([points, size, fillcolor]) => {
    const path = pathOf(arrowsOn(points, seen, size, 150));
    return path ? { type: "path", path, fillcolor, line: { width: 0 } } : [];
  });
}

// The names in sight, unless they are a crowd. None covers another.
function names(seen) {
  const inSight = (mark) => seen.has(...placeOf(mark.vertex));
  const ends = (chosenPair?.ends ?? []).map((end) => marks[end]).filter(inSight);
  const others = isShown("terminals")
    ? marks.filter((mark) => !mark.junction && inSight(mark))
    : [];
  const boxes = [],
    labels = [];
  for (const mark of new Set([...ends, ...(others.length > MOST_NAMES ? [] : others)])) {
    const [x, y] = placeOf(mark.vertex),
      chosen = ends.includes(mark),
      letters = [...mark.name];
    const text = letters.length > 32 ? letters.slice(0, 31).join("") + "\u2026" : mark.name;
    const [column, row, half] = [seen.column(x), seen.row(y), 3.6 * text.length + 3];
    const clears = (box, shift) =>
      Math.abs(box.column - column) > box.half + half || Math.abs(box.row - row + shift) > 17;
    // An end's name goes to the side that faces away from the other end.
    const below = chosen && ends.some((end) => placeOf(end.vertex)[1] > y);
    const yshift = (below ? [-19, 17] : [17, -17]).find((shift) =>
      boxes.every((box) => clears(box, shift)),
    );
    if (!text || (!yshift && !chosen)) continue;
    boxes.push({ column, row: row - (yshift ?? -17), half });
    const color = chosenPair && !chosen ? "#565b64" : inks.ink;
    const font = { size: 12, color, weight: chosen ? 700 : 400, shadow: HALO };
    labels.push({ x, y, yshift: yshift ?? -17, font, text: escaped(text), showarrow: false });
  }
  return labels;
}

function drawScale({ pixel }) {
  const power = 10 ** Math.floor(Math.log10(120 * pixel)),
    bar = byId("scale");
  const metres = power * [5, 2, 1].find((factor) => factor * power <= 120 * pixel);
  bar.textContent = metres < 1000 ? `${+metres.toPrecision(1)} m` : `${metres / 1000} km`;
  bar.style.width = `${metres / pixel}px`;
  bar.hidden = !view.metres;
}

// Draw the map around a point, with pixels of this length.
function show({ x, y, pixel }) {
  const [width, height] = [map.clientWidth, map.clientHeight].map((side) => Math.max(side, 10));
  const around = (middle, side) => [middle - (pixel * side) / 2, middle + (pixel * side) / 2];
  const [across, up] = [around(x, width), around(y, height)],
    seen = sight(across, up);
  const traces = picture
    ? [picture]
    : [...keptTraces(seen), ...(chosenPair ? pairTraces(chosenPair) : [])];
  const layout = {
    width,
    height,
    xaxis: { visible: false, range: across },
    yaxis: { visible: false, range: up },
    margin: { l: 0, r: 0, t: 0, b: 0 },
    paper_bgcolor: "#fff0",
    plot_bgcolor: "#fff0",
    font: { family: getComputedStyle(map).fontFamily },
    dragmode: "pan",
    hovermode: false,
    showlegend: false,
    annotations: names(seen),
    shapes: chosenPair && view.directed ? pairArrows(chosenPair, seen) : [],
  };
  const config = { scrollZoom: true, displayModeBar: false, doubleClick: false, showTips: false };
  paint(seen);
  drawScale(seen);
  return Plotly.react(map, traces, layout, config);
}

// Where the map stands, zoomed in by this factor.
function here(factor = 1) {
  const { xaxis, yaxis, width } = map.layout,
    middle = ({ range }) => (range[0] + range[1]) / 2;
  return {
    x: middle(xaxis),
    y: middle(yaxis),
    pixel: (xaxis.range[1] - xaxis.range[0]) / width / factor,
  };
}

// Where it must stand to hold these lists of points, with a margin in pixels.
function holding(lists, margin) {
  const low = [Infinity, Infinity],
    high = [-Infinity, -Infinity];
  for (const points of lists) {
    points.forEach((value, i) => {
      if (value < low[i % 2]) low[i % 2] = value;
      if (value > high[i % 2]) high[i % 2] = value;
    });
  }
  if (low[0] > high[0]) return here();
  const room = [map.clientWidth, map.clientHeight].map((side) =>
    Math.max(side - 2 * margin, side / 2, 1),
  );
  const pixel = Math.max(...room.map((side, axis) => (high[axis] - low[axis]) / side));
  return {
    x: (low[0] + high[0]) / 2,
    y: (low[1] + high[1]) / 2,
    pixel: pixel || (map.layout ? here().pixel : 1),
  };
}

function everything() {
  if (view.image) return holding([[-0.5, 0.5, view.image[1] - 0.5, 0.5 - view.image[0]]], 30);
  return holding([places, streets.points, ...areas.map((area) => area.points)], 40);
}

async function startMap() {
  await show(everything());
  const moved = (change, axis) =>
    [0, 1].map((i) => change[`${axis}.range[${i}]`] ?? map.layout[axis].range[i]);
  map.on("plotly_relayouting", (change) =>
    follow(sight(moved(change, "xaxis"), moved(change, "yaxis"))),
  );
  map.on("plotly_relayout", () => show(here()));
  // A notebook may load the page before it has given it any room.
  addEventListener("resize", () => show(map.layout.width > 10 ? here() : everything()));
}
