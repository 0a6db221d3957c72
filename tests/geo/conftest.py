import pytest
import shapely
from readers.conftest import save  # noqa: F401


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
