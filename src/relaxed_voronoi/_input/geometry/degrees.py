"""Whether coordinates are longitude and latitude, where their file does not say."""

from ..._errors import InputError, notice
from ..build.edges import EdgeList
from .geometry import fits_the_globe, look_like_degrees


def settle_degrees(edges: EdgeList, geographic: bool | None) -> bool:
    """What the caller says, or else the file, or else the look of the numbers, with a notice."""
    if edges.coordinates is None:
        return False
    if geographic is None:
        geographic = edges.geographic
    if geographic is None and (geographic := look_like_degrees(edges.coordinates)):
        notice(
            "read x and y as longitude and latitude; if they are not, give --no-geographic "
            "(geographic=False in Python)"
        )
    if geographic and not fits_the_globe(edges.coordinates):
        raise InputError(
            "the coordinates are too large to be longitude and latitude. Give --no-geographic "
            "(geographic=False in Python)."
        )
    return bool(geographic)
