"""These names have moved to `records`."""

from ..records.columns import *  # noqa: F403
from ..records.request import Request as Choices  # noqa: F401
