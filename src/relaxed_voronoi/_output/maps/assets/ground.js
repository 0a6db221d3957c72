// The bulk of the map, on a canvas under Plotly's plot. Plotly would make an element of each
// street, or need a graphics card: either takes seconds for each move on a city.

const canvas = byId("ground"),
  pen = canvas.getContext("2d");
// Stroking is fastest on paths of about this many lines.
const BATCH = 64;
// While the map moves, a painting that took longer than this many milliseconds is only shifted.
const FRAME = 25;
let painting = { seen: null, took: 0 };

const streetsByColour = grouped(range(countOf(streets)), (s) => colourOf(streets.labels[s]));
const onStreet = new Uint8Array(view.labels.length);
for (const ends of streets ? [streets.tails, streets.heads] : [])
  ends.forEach((v) => (onStreet[v] = 1));
const loose = places ? range(onStreet.length).filter((v) => !onStreet[v]) : [];

function touches({ left, right, bottom, top }, points, first = 0, end = points.length) {
  let outside = 15;
  for (let i = first; i < end && outside; i += 2) {
    const x = points[i],
      y = points[i + 1];
    outside &= (x < left) | ((x > right) << 1) | ((y < bottom) << 2) | ((y > top) << 3);
  }
  return !outside;
}

function trace(lines, { column, row }) {
  pen.beginPath();
  for (const points of lines) {
    pen.moveTo(column(points[0]), row(points[1]));
    for (let i = 2; i < points.length; i += 2) pen.lineTo(column(points[i]), row(points[i + 1]));
  }
}

function strokeAll(lines, seen, strokeStyle, lineWidth) {
  Object.assign(pen, {
    strokeStyle,
    lineWidth,
    lineJoin: "round",
    lineCap: lineWidth > 2 ? "round" : "butt",
  });
  for (let i = 0; i < lines.length; i += BATCH) {
    trace(lines.slice(i, i + BATCH), seen);
    pen.stroke();
  }
}

function fillAll(rings, seen, fillStyle) {
  pen.fillStyle = fillStyle;
  trace(rings, seen);
  pen.fill();
}

function paintAreas(seen) {
  for (const area of areas.filter(({ points }) => touches(seen, points))) {
    fillAll(linesOf(area), seen, colourOf(area.label) + "30");
    strokeAll(linesOf(area), seen, colourOf(area.label) + "88", 1);
  }
}

function paintNetwork(seen) {
  const { points, starts, against } = streets;
  const inSight = (s) => touches(seen, points, 2 * starts[s], 2 * starts[s + 1]);
  const groups = Array.from(streetsByColour, ([colour, own]) => [colour, own.filter(inSight)]);
  const count = groups.reduce((sum, [, own]) => sum + own.length, 0),
    width = shrunk(count, 0.8, 3.2);
  for (const [colour, own] of groups) {
    strokeAll(
      own.map((s) => lineOf(streets, s)),
      seen,
      colour,
      width,
    );
    // In a crowd, arrows could not be told from the streets.
    for (const s of count > 8000 ? [] : own.filter((s) => against[s] === Infinity)) {
      fillAll(arrowsOn(lineOf(streets, s), seen, 5 + 2 * width, 300), seen, colour);
    }
  }
  const dots = loose.filter((v) => seen.has(...placeOf(v)));
  for (const v of dots) {
    const [x, y] = placeOf(v);
    pen.fillStyle = colourOf(view.labels[v]);
    pen.beginPath();
    pen.arc(seen.column(x), seen.row(y), shrunk(dots.length + count, 1, 4), 0, 2 * Math.PI);
    pen.fill();
  }
}

function paintLinks(seen) {
  const own = links.filter(({ chord }) => touches(seen, chord)),
    width = shrunk(own.length, 0.5, 1.5);
  strokeAll(
    own.map(({ chord }) => chord),
    seen,
    inks.ink + "d0",
    width,
  );
  for (const { chord } of view.directed ? own.filter(({ arcs }) => arcs.length === 1) : []) {
    fillAll(arrowsOn(chord, seen, 5 + 4 * width, 400), seen, inks.ink);
  }
}

function paintMoves(seen) {
  const moves = range(view.moves.length / 4).map((i) => view.moves.subarray(4 * i, 4 * i + 4));
  const long = moves.filter(([x, y, u, v]) => Math.hypot(x - u, y - v) > 8 * seen.pixel);
  pen.setLineDash([2, 3]);
  strokeAll(
    long.filter((move) => touches(seen, move)),
    seen,
    inks.ink,
    1,
  );
  pen.setLineDash([]);
  pen.fillStyle = inks.ink;
  for (const [x, y] of long) pen.fillRect(seen.column(x) - 2, seen.row(y) - 2, 4, 4);
}

const PAINTERS = {
  areas: areas.length && paintAreas,
  network: streets && paintNetwork,
  "reduced edges": links.length && paintLinks,
  "sites' moves": view.moves && paintMoves,
};

function paint(seen) {
  const start = performance.now();
  canvas.width = map.clientWidth * devicePixelRatio;
  canvas.height = map.clientHeight * devicePixelRatio;
  Object.assign(canvas.style, { transform: "", opacity: chosenPair ? 0.65 : 1 });
  pen.scale(devicePixelRatio, devicePixelRatio);
  for (const [layer, painter] of Object.entries(PAINTERS))
    if (painter && isShown(layer)) painter(seen);
  painting = { seen, took: performance.now() - start };
}

function follow(seen) {
  if (painting.took < FRAME) return paint(seen);
  const { left, top, pixel } = painting.seen;
  const shift = `translate(${seen.column(left)}px, ${seen.row(top)}px)`;
  canvas.style.transform = `${shift} scale(${pixel / seen.pixel})`;
}
