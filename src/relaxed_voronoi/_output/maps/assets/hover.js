// What is under the pointer. Plotly's own hover finds only the points of a line, and would let a
// city's streets crowd out its terminals. All text goes in as text, never as markup.

const tip = byId("tip"),
  pointed = byId("pointed").firstChild;
const markAt = new Map(marks.map((mark) => [mark.vertex, mark]));
const nameOf = (v) => markAt.get(v)?.name ?? view.names[v];
const spelled = (value) =>
  value.toLocaleString(
    "en",
    value < 1000 ? { maximumSignificantDigits: 4 } : { maximumFractionDigits: 0 },
  );

function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

function card(title, facts) {
  const rows = facts.map((fact) =>
    element("div", "", ...fact.map((text) => element("span", "", text))),
  );
  return element("section", "", element("b", "", title), ...rows);
}

// The item whose squared distance is least and within reach; or -1.
function nearest(count, reach, squaredDistance) {
  let best = -1,
    least = reach * reach;
  for (let i = 0; i < count; i++) {
    const distance = squaredDistance(i);
    if (distance < least) ((best = i), (least = distance));
  }
  return best;
}

function toLine(x, y, points, first, end) {
  let least = Infinity;
  for (let i = first; i + 2 < end; i += 2) {
    const u = x - points[i],
      v = y - points[i + 1];
    const dx = points[i + 2] - points[i],
      dy = points[i + 3] - points[i + 1];
    const share = Math.max(0, Math.min(1, (u * dx + v * dy) / (dx * dx + dy * dy) || 0));
    least = Math.min(least, (u - share * dx) ** 2 + (v - share * dy) ** 2);
  }
  return least;
}

const clusterFacts = (label) =>
  view.clusters.length ? [["cluster", view.clusters[label] ?? "none"]] : [];
const closedFacts = (v) => (closedVertices.has(v) ? [["through trips", "closed"]] : []);
const between = (a, b, oneWay) => `${a} ${oneWay ? "\u2192" : "\u2013"} ${b}`;

function markCard({ name, vertex, junction, size, facts }) {
  const own = facts.filter(([title, value]) => title !== "vertex" || value !== name);
  const members = view.clusters.length ? [["vertices in its cluster", spelled(size)]] : [];
  return card(junction ? `Junction ${name}` : name, [...own, ...members, ...closedFacts(vertex)]);
}

function streetCard(s) {
  const [a, b] = [streets.tails[s], streets.heads[s]].map(nameOf);
  const along = streets.along[s],
    against = streets.against[s],
    oneWay = against === Infinity;
  const facts = [[view.weight, spelled(along)]],
    ends = between(a, b, oneWay),
    name = streets.names?.[s];
  if (!oneWay && against !== along) facts.push([`${view.weight}, back`, spelled(against)]);
  if (name) facts.unshift([oneWay ? "one way" : "ends", ends]);
  return card(name || ends, [...facts, ...clusterFacts(streets.labels[s])]);
}

function edgeCard(e) {
  return card(
    between(nameOf(edges.tails[e]), nameOf(edges.heads[e]), view.directed),
    edges.facts[e],
  );
}

function findPixel(x, y) {
  const [rows, columns] = view.image,
    row = Math.round(-y),
    column = Math.round(x);
  if (row < 0 || row >= rows || column < 0 || column >= columns) return null;
  return {
    cards: [
      card(`Row ${row}, column ${column}`, clusterFacts(view.labels[row * columns + column])),
    ],
  };
}

// The cards for what lies at this spot, and the lines on the ground that it stands for.
function find(x, y, pixel) {
  if (view.image) return findPixel(x, y);
  const toVertex = (v) => (places[2 * v] - x) ** 2 + (places[2 * v + 1] - y) ** 2;
  const toMark = ({ junction, vertex }) =>
    isShown(junction ? "junctions" : "terminals") ? toVertex(vertex) : NaN;
  const mark = nearest(marks.length, 9 * pixel, (i) => toMark(marks[i]));
  if (mark >= 0) return { cards: [markCard(marks[mark])] };
  const link = links[nearest(links.length, 4 * pixel, (i) => toLine(x, y, links[i].chord, 0, 4))];
  if (link && isShown("reduced edges")) {
    return { cards: link.arcs.map(edgeCard), lines: link.arcs.map((e) => lineOf(edges, e)) };
  }
  if (!isShown("network")) return null;
  const { points, starts } = streets;
  const s = nearest(countOf(streets), 8 * pixel, (i) =>
    toLine(x, y, points, 2 * starts[i], 2 * starts[i + 1]),
  );
  // From afar, a street's ends would leave nothing of it to point at.
  const span =
    s < 0
      ? Infinity
      : Math.sqrt(toVertex(streets.tails[s])) + Math.sqrt(toVertex(streets.heads[s]));
  const v = nearest(view.labels.length, Math.min(7 * pixel, span / 8), toVertex);
  if (v >= 0)
    return { cards: [card(view.names[v], [...clusterFacts(view.labels[v]), ...closedFacts(v)])] };
  return s < 0 ? null : { cards: [streetCard(s)], lines: [lineOf(streets, s)] };
}

function showCards(cards, column, row) {
  tip.replaceChildren(...cards);
  tip.hidden = false;
  tip.style.left = "0";
  const beside = (at, size, room) =>
    `${Math.max(0, at + size + 20 < room ? at + 14 : at - size - 14)}px`;
  tip.style.top = beside(row, tip.offsetHeight, map.clientHeight);
  tip.style.left = beside(column, tip.offsetWidth + 1, map.clientWidth);
}

function unpoint() {
  tip.hidden = true;
  pointed.removeAttribute("d");
}

function point(event) {
  const seen = sight(),
    box = map.getBoundingClientRect();
  const column = event.clientX - box.left,
    row = event.clientY - box.top;
  const found = find(seen.left + column * seen.pixel, seen.top - row * seen.pixel, seen.pixel);
  if (!found) return unpoint();
  showCards(found.cards, column, row);
  pointed.setAttribute("d", pathOf(found.lines ?? [], seen.column, seen.row));
}

function followPointer() {
  map.addEventListener("mousemove", (event) => event.buttons || point(event));
  // Plotly makes a click of a tap, where there is no mouse.
  map.addEventListener("click", point);
  map.addEventListener("mouseleave", unpoint);
  map.on("plotly_relayouting", unpoint);
  map.on("plotly_relayout", unpoint);
}
