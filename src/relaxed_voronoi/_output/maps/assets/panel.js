// The panel beside the map, and the buttons on it.

const MOST_LISTED = 500;

function swatch(background) {
  const made = element("span", "swatch");
  made.style.background = background;
  return made;
}

// `choose` is told the row that was clicked, or null if that was chosen already.
function list(title, hint, rows, choose) {
  const section = byId("listed"),
    buttons = rows.map((row) => element("button", "", ...row));
  buttons.forEach((button, i) => {
    button.setAttribute("aria-pressed", false);
    button.addEventListener("click", () => {
      const again = button.getAttribute("aria-pressed") === "true";
      for (const other of buttons) other.setAttribute("aria-pressed", other === button && !again);
      choose(again ? null : i);
    });
  });
  section.querySelector("h2").textContent = title;
  section.querySelector("p").textContent = hint;
  section.querySelector("ol").append(...buttons.map((button) => element("li", "", button)));
  section.hidden = false;
}

function listPairs() {
  const rows = view.pairs.map((pair) => [
    element("span", "name", between(...pair.ends.map((end) => marks[end].name), view.directed)),
    element("span", "value", `\u00d7${pair.stretch}`),
    element(
      "small",
      "",
      ...["true", "reduced"].map((way) => element("span", "", swatch(inks[way]), pair[way])),
    ),
  ]);
  const hint = rows.length
    ? "Click one to see both its routes."
    : "There are none: every distance is exact.";
  list("Worst pairs", hint, rows, (i) => {
    chosenPair = view.pairs[i] ?? null;
    show(chosenPair ? holding([chosenPair.trueRoute, chosenPair.reducedRoute], 130) : everything());
  });
}

function listClusters() {
  const members = grouped(range(view.labels.length), (v) => view.labels[v]);
  members.delete(-1);
  const largest = [...members].sort((a, b) => b[1].length - a[1].length).slice(0, MOST_LISTED);
  const rows = largest.map(([label, own]) => [
    element("span", "name", swatch(colourOf(label)), view.clusters[label]),
    element("span", "", spelled(own.length)),
  ]);
  const where = view.image ? (v) => [v % view.image[1], -Math.floor(v / view.image[1])] : placeOf;
  const title = members.size > MOST_LISTED ? `The ${MOST_LISTED} largest clusters` : "Clusters";
  list(title, "With their sizes. Click one to go there.", rows, (i) => {
    show(i === null ? everything() : holding(largest[i][1].map(where), 130));
  });
}

function listLayers() {
  const layers = {
    ...PAINTERS,
    terminals: marks.length,
    junctions: marks.some((mark) => mark.junction),
    closed: closedVertices.size,
  };
  for (const layer of Object.keys(layers).filter((layer) => layers[layer])) {
    const box = Object.assign(element("input", ""), { type: "checkbox", checked: true });
    box.addEventListener("change", () => {
      hiddenLayers[box.checked ? "delete" : "add"](layer);
      show(here());
    });
    byId("layers").append(element("label", "", box, element("i", layer.split(" ").pop()), layer));
  }
}

for (const [title, value] of Object.entries(view.figures ?? {})) {
  byId("figures").append(element("div", "", element("dt", "", title), element("dd", "", value)));
}
byId("note").textContent = view.note;
startMap().then(() => {
  if (view.pairs) listPairs();
  else if (view.clusters.length) listClusters();
  listLayers();
  followPointer();
  byId("zoom-in").addEventListener("click", () => show(here(2)));
  byId("zoom-out").addEventListener("click", () => show(here(1 / 2)));
  byId("zoom-all").addEventListener("click", () => show(everything()));
});
