"""Where the rows of a table of vertices, sites or points lie."""

from typing import NamedTuple

import numpy as np

from ..._errors import InputError
from ..._graph.courses import Shapes
from ..._runtime.arrays import Floats
from ..records.columns import axis_columns, geometry_column
from ..records.shapes import LARGEST, parts_of, shapes_of
from ..records.table import Table
from .systems import DEGREES, System, fits_the_globe, stated_system


class Places(NamedTuple):
    #: NaN for a row that has none.
    points: Floats
    #: The columns that they came from.
    columns: tuple[int, ...] = ()
    #: None where the table does not say.
    system: System | None = None
    #: Whether they are degrees unless someone knows better, as in GeoJSON.
    likely_degrees: bool = False


def places_of(table: Table) -> Places | None:
    """From a table's x and y, or its geometries. An area stands at a point inside it."""
    column, system = geometry_column(table.header), system_of(table)
    drawn = column is not None and (system is not None or table.assumes_degrees)
    axes = axis_columns(table.header)
    if system and system.crs and not system.geographic:
        # A projected OSMnx graph keeps lon and lat too, but draws its edges in x and y.
        axes = axis_columns([title * (title in ("x", "y")) for title in table.header]) or axes
    if not drawn and axes:
        x, y, geographic = axes
        points = np.column_stack([table.numbers(x), table.numbers(y)])
        if np.isinf(points).any():
            row, axis = np.argwhere(np.isinf(points))[0]
            raise table.not_a_number(row, (x, y)[axis], points[row, axis])
        if geographic and not fits_the_globe(points):
            raise _off_the_globe(table, points)
        if geographic and not (system and system.geographic):
            system = DEGREES
        places = Places(points, (x, y), System() if geographic is False and not system else system)
    elif column is not None:
        shapes = shapes_of(table.values(column))
        points, system = _points_of(shapes), system or system_in(shapes, table.origin)
        places = Places(points, (column,), system, table.assumes_degrees and fits_the_globe(points))
    else:
        return None
    points[unknown := ~(np.abs(points) < LARGEST).all(axis=1)] = np.nan
    return None if unknown.all() else places


def system_of(table: Table) -> System | None:
    """What a table's source states."""
    said = None if table.geographic is None else DEGREES if table.geographic else System()
    return stated_system(table.crs, table.origin) or said


def system_in(shapes: Shapes, origin: str) -> System | None:
    """The system that PostGIS writes into each geometry."""
    import shapely

    numbers = np.unique(shapely.get_srid(shapes))
    numbers = numbers[numbers > 0]
    if len(numbers) > 1:
        raise InputError(
            f"{origin} mixes the reference systems {numbers[0]} and {numbers[1]}. Save all its "
            "geometries in one, or each system in a file of its own."
        )
    return stated_system(f"EPSG:{numbers[0]}", origin) if len(numbers) else None


def _points_of(shapes: Shapes) -> Floats:
    import shapely

    spots = shapes.copy()
    areas = shapely.get_dimensions(shapes) == 2
    areas[areas] = np.isfinite(shapely.area(shapes[areas]))
    spots[areas] = shapely.point_on_surface(shapes[areas])
    parts, rows = parts_of(spots)
    single = (shapely.get_num_coordinates(spots) == 1)[rows]
    points = np.full((len(shapes), 2), np.nan)
    points[rows[single]] = shapely.get_coordinates(parts[single])
    return points


def _off_the_globe(table: Table, points: Floats) -> InputError:
    row = int((np.abs(points) > (360, 90)).any(axis=1).argmax())
    swapped = fits_the_globe(points[:, ::-1])
    return InputError(
        f"{table.place(row)}: longitude {points[row, 0]:g} and latitude {points[row, 1]:g} lie far "
        "outside the globe. "
        + ("They would fit if swapped." if swapped else "Name the columns x and y if not degrees.")
    )
