"""The interactive map, as a file and in a real browser."""

import html
import json
import re
import shutil
from html.parser import HTMLParser

import networkx as nx
import numpy as np
import pytest

import relaxed_voronoi as rv

MARKUP = [
    "</script><b>bold</b>",
    '<a href="x">link</a><br>',
    "<!--<script>",
    "&amp; $x^2$ %{x}",
    "@@view@@ 東京",
]
# Without these, Chromium calls its maker at every start.
QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
]


@pytest.fixture(scope="module")
def marked_up():
    """A star whose leaves, and whose weight, are named in markup."""
    star = nx.Graph()
    star.add_node("hub", x=0, y=0)
    for i, name in enumerate(MARKUP):
        star.add_node(name, x=1000 * np.cos(i), y=1000 * np.sin(i))
        star.add_edge("hub", name, **{"<i>km</i>": i + 1})
    return rv.reduce(rv.as_graph(star, weight="<i>km</i>"), MARKUP, method="voronoi")


def test_the_file_refers_to_no_other_and_names_add_no_element(marked_up, town):
    def elements(result):
        found, parser = [], HTMLParser()
        parser.handle_starttag = lambda tag, attributes: found.append((tag, dict(attributes)))
        parser.feed(result.explore().html)
        return found

    found = elements(marked_up)
    assert found == elements(town)
    links = [own[key] for _, own in found for key in ("src", "href") if key in own]
    assert links == ["data:,"]


def test_without_the_audit_no_pair_is_listed_or_measured():
    result = rv.reduce(*rv.example(), method="voronoi")
    (view,) = re.findall(r'application/json">(.*?)</script>', result.explore(audit=False).html)
    assert "pairs" not in json.loads(view)
    assert "distortion" not in repr(result)


def test_a_map_is_saved_whole_and_never_over_its_input(tmp_path):
    (roads := tmp_path / "roads.csv").write_text("from,to,weight\na,b,1\n")
    page = rv.partition(rv.read_graph(roads), ["a"]).explore()
    assert page.save(tmp_path / "m.html").read_text("utf-8") == page.html
    assert page.html in html.unescape(page._repr_html_())
    with pytest.raises(rv.InputError, match="is an input"):
        page.save(roads)
    with pytest.raises(rv.InputError, match="no vertices"):
        rv.decompose(nx.Graph(), diameter=1).explore()


@pytest.fixture(scope="module")
def browser():
    api = pytest.importorskip("playwright.sync_api", reason="Playwright drives the browser")
    if (chromium := shutil.which("chromium")) is None:
        pytest.skip("there is no chromium on the PATH")
    with api.sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET)
        yield browser
        browser.close()


@pytest.fixture
def opened(browser, tmp_path):
    """Opens a page from its file, offline. It must raise no error, and ask for nothing else."""
    page, troubles = browser.new_page(viewport={"width": 1200, "height": 800}, offline=True), []
    page.set_default_timeout(90_000)
    page.on("pageerror", troubles.append)
    page.on("console", lambda message: message.type == "error" and troubles.append(message.text))
    page.on("request", lambda r: r.url.startswith(("file:", "data:")) or troubles.append(r.url))

    def open_page(result, in_notebook=False):
        file, shown = tmp_path / "map.html", result.explore()
        file.write_text(shown._repr_html_() if in_notebook else shown.html, "utf-8")
        page.goto(file.as_uri())
        frame = page.frames[-1] if in_notebook else page
        frame.wait_for_selector("#listed h2")
        return frame

    yield open_page
    page.close()
    assert troubles == []


def centre(locator):
    box = locator.bounding_box()
    return np.array([box["x"] + box["width"] / 2, box["y"] + box["height"] / 2])


def terminal_spots(page):
    return np.array(list(map(centre, page.locator("#map .point").all())))


def tip_at(page, spot):
    page.mouse.move(*spot)
    return page.locator("#tip").inner_text().split("\n")


def drawn(page, name):
    trace = "name => { const t = map.data.find(t => t.name == name); return [[...t.x], [...t.y]] }"
    return np.transpose(page.evaluate(trace, name))


def colour_at(page, spot):
    read = "([x, y]) => [...pen.getImageData(x - map.getBoundingClientRect().left, y, 1, 1).data]"
    return page.evaluate(read, list(spot))


@pytest.mark.peer
def test_a_click_on_a_worst_pair_draws_both_its_routes(opened):
    result = rv.reduce(*rv.example(directed=True), method="voronoi")
    page, pair = opened(result), result.worst_pairs(2)[1]
    site = dict(zip(result.sites.vertices, result.sites.names, strict=True))
    assert page.locator("#map .js-line").count() == 0
    row = page.locator("#listed li button").nth(1)
    assert f"{site[pair.source]} → {site[pair.target]}" in row.inner_text()
    assert f"{pair.stretch:.3f}" in row.inner_text()
    row.click()
    for name, route, colour in [
        ("true route", pair.true_route, "rgb(0, 87, 217)"),
        ("reduced route", pair.reduced_route, "rgb(224, 24, 45)"),
    ]:
        assert page.locator(f'#map .js-line[style*="{colour}"]').is_visible()
        metres = np.diff(result.graph.coordinates[route], axis=0) * 111_195
        np.testing.assert_allclose(np.diff(drawn(page, name), axis=0), metres, atol=0.01)
    assert page.locator("#map .shapelayer path").count() == 2  # Their arrows.
    row.click()
    assert page.locator("#map .js-line").count() == 0


@pytest.mark.peer
def test_streets_and_terminals_pan_and_zoom_together(opened, placed):
    graph = placed([("a", "b", 12.5), ("b", "c", 7)], a=(0, 0), b=(500, 200), c=(600, 400))
    page = opened(rv.partition(graph, ["a", "b"], method="voronoi"))
    before = terminal_spots(page)
    page.mouse.move(700, 700)
    page.mouse.down()
    page.mouse.move(740, 670, steps=3)
    page.mouse.up()
    np.testing.assert_allclose(terminal_spots(page) - before, [[40, -30]] * 2, atol=1)
    pixel = page.evaluate("painting.seen.pixel")
    page.mouse.wheel(0, 300)
    page.wait_for_function(f"() => here().pixel > {pixel * 1.05}")
    page.click("#zoom-out")
    a, b = terminal_spots(page)
    assert np.linalg.norm(a - b) < np.linalg.norm(before[0] - before[1]) / 2
    assert (b - a)[0] / (a - b)[1] == pytest.approx(2.5, rel=0.01)
    assert tip_at(page, 0.7 * a + 0.3 * b) == ["a \N{EN DASH} b", "weight", "12.5", "cluster", "a"]
    assert tip_at(page, 0.3 * a + 0.7 * b)[-1] == "b"
    assert colour_at(page, 0.7 * a + 0.3 * b)[3] == 255
    page.get_by_label("network").uncheck()
    assert colour_at(page, 0.7 * a + 0.3 * b)[3] < 100


@pytest.mark.peer
def test_names_stay_text_in_labels_tips_and_the_list(opened, marked_up):
    page = opened(marked_up)
    assert page.locator("#map .annotation-text").all_text_contents() == MARKUP
    spots = terminal_spots(page)
    assert [tip_at(page, spot)[0] for spot in spots] == MARKUP
    ends = f"{MARKUP[0]} \N{EN DASH} {MARKUP[1]}"
    assert tip_at(page, (spots[0] + spots[1]) / 2) == [ends, "<i>km</i>", "3"]
    listed = page.locator("#listed").inner_text()
    assert all(name in listed for name in MARKUP[1:])
    assert page.locator("#map a, #listed b, #listed a, #tip i, #tip a").count() == 0


@pytest.mark.peer
def test_a_lost_route_in_a_graph_without_coordinates_is_shown_in_a_notebook(opened):
    graph = rv.as_graph(nx.path_graph("abc", nx.DiGraph), directed=True)
    frame = opened(rv.audit(graph, {"a": "a", "c": "c"}, ["a", "c"]).reduction, in_notebook=True)
    panel = frame.locator("aside").inner_text()
    assert all(words in panel for words in ("infinite", "no route", "no coordinates"))
    frame.click("#listed li button")
    assert (len(drawn(frame, "true route")), len(drawn(frame, "reduced route"))) == (3, 0)


@pytest.mark.peer
def test_a_map_without_terminals_still_pans(opened):
    page = opened(rv.decompose(rv.example()[0], diameter=2000))
    before = page.evaluate("painting.seen.left")
    page.mouse.move(700, 400)
    page.mouse.down()
    page.mouse.move(800, 400, steps=2)
    page.mouse.up()
    moved = page.evaluate(f"({before} - painting.seen.left) / painting.seen.pixel")
    assert moved == pytest.approx(100, abs=1)


@pytest.mark.peer
def test_points_are_shown_by_cluster(opened):
    page = opened(rv.assign([[0, 0], [10, 0], [3, 0]], [0, 1], method="voronoi"))
    a, b = terminal_spots(page)
    assert tip_at(page, 0.7 * a + 0.3 * b) == ["2", "cluster", "0"]
    assert page.locator("#listed li").all_inner_texts() == ["0\n2", "1\n1"]


@pytest.mark.peer
def test_a_labeled_grid_is_shown_as_an_image(opened):
    wanted = np.array([[0, 0, 1], [0, 2, 1]])
    page = opened(rv.label(rv.grid(wanted.shape), assignment_costs=100 * (1 - np.eye(3))[wanted]))
    box = page.locator("#map image").bounding_box()
    assert box["width"] / box["height"] == pytest.approx(1.5, rel=0.01)
    spot = box["x"] + box["width"] / 2, box["y"] + 0.75 * box["height"]
    assert tip_at(page, spot) == ["Row 1, column 1", "cluster", "2"]
