"""These have moved to `spelling`."""

from ..spelling import find_name as find_name
from ..spelling import positions_of as positions_of
