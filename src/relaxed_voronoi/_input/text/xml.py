"""XML through Expat, which knows each element's line, and lets us refuse an entity unexpanded."""

from typing import Any
from xml.parsers import expat

from ..._errors import InputError, shown
from ..source import Source


class XmlReader:
    """Calls `start` and `end` for each element. Tags come without their prefix."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self._text: list[str] = []
        self._expat = parser = expat.ParserCreate("utf-8")
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._text.append
        parser.EntityDeclHandler = parser.SkippedEntityHandler = self._refuse_entity
        self._document = source.text.lstrip()
        self._lines_before = source.text.count(b"\n", 0, len(source.text) - len(self._document))

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        """An element opens."""

    def end(self, tag: str, text: str) -> None:
        """An element closes. `text` is what stands after its last child, trimmed."""

    def parse(self) -> None:
        try:
            self._expat.Parse(self._document, True)
        except expat.ExpatError as error:
            fault = f"the XML is broken ({expat.ErrorString(error.code)}). Is the file cut short?"
            raise self.error(fault) from error

    @property
    def line(self) -> int:
        return self._expat.CurrentLineNumber + self._lines_before

    def error(self, fault: str) -> InputError:
        return InputError(f"{self.source.at(self.line)}: {fault}")

    def needed(self, tag: str, attributes: dict[str, str], name: str) -> str:
        """Takes the attribute out."""
        if name not in attributes:
            raise self.error(f'the {tag} has no "{name}". Add one.')
        return attributes.pop(name)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self._text.clear()
        self.start(tag.rpartition(":")[2], attributes)

    def _end(self, tag: str) -> None:
        self.end(tag.rpartition(":")[2], "".join(self._text).strip())
        self._text.clear()

    def _refuse_entity(self, name: str, *_: Any) -> None:
        raise self.error(f"the entity {shown(name)} is never expanded. Write its text instead.")
