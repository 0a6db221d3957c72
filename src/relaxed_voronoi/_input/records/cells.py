"""Names in CSV cells: safe to open in a spreadsheet, and read back exactly as they were."""

import re

# Apostrophes that a name has already count too, or "'=a" and "=a" would be written alike.
_FORMULA = re.compile(r"'*(?!-\d+(\.\d+)?\Z)(\s*[=+\-@]|[\t\r])")
_NEEDS_QUOTES = re.compile(r"""[",;|\t\r\n]|\A[\s'#%\ufeff]|\s\Z|\A\Z""")


def escape(name: str) -> str:
    """Put an apostrophe before a name that a spreadsheet would run as a formula."""
    return "'" + name if _FORMULA.match(name) else name


def unescape(cell: str) -> str:
    """The exact inverse of `escape`."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def csv_cell(name: str) -> str:
    """A name as it stands in a CSV file: escaped, and quoted where a reader could alter it.

    Python's csv module would leave outer spaces unquoted, and those we trim when we read.
    """
    cell = escape(name)
    return '"' + cell.replace('"', '""') + '"' if _NEEDS_QUOTES.search(cell) else cell
