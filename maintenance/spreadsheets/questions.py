"""What an import asks instead of guessing, and the answers that it was given."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ..belts import InputError
from ..store.text_keys import folded

ANY = "*"  # in place of what was typed, it answers every such question about the field
IGNORE = {"": "Ignore it"}


@dataclass(frozen=True)
class Question:
    kind: str  # column or value
    key: str  # a column's label, or "field:what was typed"
    text: str
    choices: Mapping[str, str]  # each answer, with its words
    rivals: Sequence[str] = ()  # other columns that could be given the first choice instead

    @property
    def field(self) -> str:
        return self.key.partition(":")[0] if self.kind == "value" else ""

    def flag(self) -> str:
        """How to answer it on the command line."""
        first, *others = filter(None, self.choices)
        alternatives = f" In place of {first}: {', '.join(others)}." if others else ""
        alternatives += "".join(f' Or: --column "{label}={first}".' for label in self.rivals)
        leaving = f' To leave it out: --{self.kind} "{self.key}=".' if "" in self.choices else ""
        return f'Answer like this: --{self.kind} "{self.key}={first}".{alternatives}{leaving}'


class UnansweredError(InputError):
    def __init__(self, name: str, question: Question) -> None:
        super().__init__({name: question.text})
        self.question = question


@dataclass(frozen=True)
class ColumnView:
    """A column as the preview shows it. Its field is empty if it is ignored."""

    label: str
    field: str
    samples: Sequence[str]


class UnsettledColumnsError(InputError):
    """No row can be read until these are answered."""

    def __init__(self, questions: list[Question], columns: list[ColumnView]) -> None:
        super().__init__({"file": " ".join(question.text for question in questions)})
        self.questions, self.columns = questions, columns


@dataclass(frozen=True)
class Answers:
    columns: Mapping[str, str] = field(default_factory=dict)  # by folded label
    values: Mapping[str, str] = field(default_factory=dict)  # by folded key

    @classmethod
    def of(cls, columns: Mapping[str, str], values: Mapping[str, str]) -> "Answers":
        return cls(
            *({folded(key): each[key].strip() for key in each} for each in (columns, values))
        )

    def value(self, name: str, typed: object) -> str | None:
        return self.values.get(folded(f"{name}:{typed}")) if self.values else None

    def choice(self, name: str, typed: object, text: str, choices: Mapping[str, str]) -> str:
        """The answer that was given. With none that fits, the question is raised."""
        answer = self.value(name, typed) or self.value(name, ANY)
        if answer is None or answer not in choices:
            raise UnansweredError(name, Question("value", f"{name}:{typed}", text, choices))
        return answer
