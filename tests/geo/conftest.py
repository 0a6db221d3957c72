import pytest
import shapely


@pytest.fixture
def save(tmp_path):
    """Write text or bytes to a file, and give its path."""

    def save(content, name="file"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture
def layer():
    """A GeoDataFrame of lists of points (lines), pairs (points) or Shapely's geometries."""
    geopandas = pytest.importorskip("geopandas", reason="needs the geo extra")

    def drawn(shape):
        if isinstance(shape, tuple):
            return shapely.Point(shape)
        return shapely.LineString(shape) if isinstance(shape, list) else shape

    def layer(shapes, crs=None, **columns):
        return geopandas.GeoDataFrame(columns, geometry=list(map(drawn, shapes)), crs=crs)

    return layer
