"""Redraw map.png: save the example town as OpenStreetMap, run the one command, and open its map.

It needs the extra test-peers, and chromium on the PATH.
"""

import io
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

import relaxed_voronoi as rv

COMMAND = (
    "reduce town.osm --mode drive --weight time --terminals sites.csv --max-distortion 1.1 "
    "--out town.gpkg --plot town.html"
)
QUIET = "--disable-background-networking --disable-component-update --disable-quic --disable-sync"


def save_town(folder):
    town, sites = rv.example(directed=True)
    streets, places = town.to_networkx(), town.coordinates.tolist()
    lines = [f'<node id="{v + 1}" lon="{x:.7f}" lat="{y:.7f}"/>' for v, (x, y) in enumerate(places)]
    for way, (u, v) in enumerate(streets.edges, 1):
        if (one_way := not streets.has_edge(v, u)) or u < v:
            tags = '<tag k="highway" v="residential"/>' + '<tag k="oneway" v="yes"/>' * one_way
            lines.append(f'<way id="{way}"><nd ref="{u + 1}"/><nd ref="{v + 1}"/>{tags}</way>')
    (folder / "town.osm").write_text("\n".join(['<osm version="0.6">', *lines, "</osm>"]))
    # Each site stands some steps away from its corner.
    spots = town.coordinates[list(sites)] + 0.0002
    rows = [f"{name},{x:.6f},{y:.6f}" for name, (x, y) in zip(sites.names, spots, strict=True)]
    (folder / "sites.csv").write_text("\n".join(["name,lon,lat", *rows]))


def screenshot(file):
    with sync_playwright() as playwright:
        chromium = shutil.which("chromium")
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET.split())
        page = browser.new_page(viewport={"width": 1200, "height": 640}, device_scale_factor=1.5)
        page.goto(file.as_uri())
        page.locator("#listed li button").first.click()
        page.click("#zoom-all")
        page.mouse.move(0, 0)
        return Image.open(io.BytesIO(page.screenshot())).convert("RGB")


with tempfile.TemporaryDirectory() as folder:
    save_town(Path(folder))
    line = [sys.executable, "-m", "relaxed_voronoi", *COMMAND.split()]
    subprocess.run(line, check=True, cwd=folder)
    image = screenshot(Path(folder, "town.html"))
image.quantize(128, Image.Quantize.FASTOCTREE).save(
    Path(__file__).with_suffix(".png"), optimize=True
)
