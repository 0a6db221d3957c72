"""Every way out takes every result, wherever its vertices lie."""

import json
import re
from dataclasses import replace

import numpy as np
import pytest
import shapely
from graphs import instances
from hypothesis import given, settings
from hypothesis import strategies as st

import relaxed_voronoi as rv

JOBS = {
    "reduce": lambda graph, terminals: rv.reduce(graph, terminals, method="voronoi"),
    "partition": rv.partition,
    "decompose": lambda graph, _: rv.decompose(graph, diameter=5),
    "label": rv.label,
}


@pytest.mark.parametrize("job", JOBS)
@settings(max_examples=7)
@given(instances(exact=False), st.sampled_from([1, 3, 1000]), st.sampled_from([0, 0.3, 1]))
def test_vertices_may_share_a_place_or_have_none(tmp_path_factory, job, instance, spots, unknown):
    graph, rng = rv.as_graph(instance[0]), np.random.default_rng(0)
    places = rng.integers(0, spots, (graph.vertex_count, 2)).astype(float)
    places[rng.random(len(places)) < unknown] = np.nan
    result = JOBS[job](replace(graph, coordinates=places), instance[1])
    (file,) = rv.write(result, tmp_path_factory.getbasetemp() / "any.geojson")
    features, frame = json.loads(file.read_text())["features"], result.to_geopandas()
    assert [feature["properties"]["kind"] for feature in features] == frame["kind"].tolist()
    vertices = frame[frame["kind"].isin(["terminal", "junction", "vertex"])]
    assert vertices.geometry.isna().tolist() == np.isnan(places[:, 0]).tolist()
    areas = frame[frame["kind"] == "area"].geometry.dropna()
    assert areas.is_valid.all()
    assert shapely.area(areas.union_all()) == pytest.approx(areas.area.sum())
    (view,) = re.findall(r'application/json">(.*?)</script>', result.explore().html)
    assert json.loads(view)["names"] == list(map(str, graph.names))
