"""What was chosen, changed and left unused on the way from a source to a graph."""

from dataclasses import asdict, dataclass, field, replace
from typing import Any

from .._errors import notice


@dataclass
class Report:
    #: By role ("ends", "weight", "direction", "status", "mode", "speed"): the columns that gave it.
    columns: dict[str, list[str]] = field(default_factory=dict)
    #: By kind, such as "edges out of service": how many were left out.
    dropped: dict[str, int] = field(default_factory=dict)
    #: What would have changed the answer, and the option that would use it.
    unused: dict[str, str] = field(default_factory=dict)
    #: What the source was taken to mean, where that needs no notice.
    notes: list[str] = field(default_factory=list)
    #: Every notice that was given, the readers' own included.
    notices: list[str] = field(default_factory=list)
    #: The options that chose edges and weights, with which the same graph can be read again.
    options: dict[str, Any] = field(default_factory=dict)

    def chose(self, role: str, *columns: str) -> None:
        if columns:
            self.columns[role] = list(dict.fromkeys([*self.columns.get(role, ()), *columns]))

    def drop(self, kind: str, count: int, message: str | None = None) -> None:
        """Count what was left out. `message` is a notice, for what the user did not ask for."""
        if count:
            self.dropped[kind] = self.dropped.get(kind, 0) + count
            if message:
                notice(message)

    def leave(self, what: str, option: str, message: str) -> None:
        """Give a notice about something that was recognised and not used."""
        self.unused[what] = option
        notice(message)

    def note(self, sentence: str) -> None:
        if sentence not in self.notes:
            self.notes.append(sentence)

    def having_used(self, what: str) -> "Report":
        return replace(self, unused={k: option for k, option in self.unused.items() if k != what})

    def as_dict(self) -> dict[str, Any]:
        return asdict(self)

    def rows(self) -> list[tuple[str, str]]:
        """A title and a text for each line of a summary."""
        texts = {
            "Columns": [f"{role}: {', '.join(names)}" for role, names in self.columns.items()],
            "Left out": [f"{kind}: {count:,}" for kind, count in self.dropped.items()],
            "Not used": [f"{what} (see {option})" for what, option in self.unused.items()],
            "Read as": self.notes,
        }
        return [(title, "; ".join(parts)) for title, parts in texts.items() if parts]
