"""A message, and how it is written out as plain text, Markdown or HTML within a size limit."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from html import escape
from itertools import groupby

_COLORS = {"bad": "#a11212", "warn": "#6e4100"}


@dataclass(frozen=True)
class Entry:
    """What a message says of one drive. Its last lines are the first to go if there is no room."""

    lines: tuple[str, ...]
    site: str = ""  # the heading that it goes under
    link: str = ""
    color: str = "plain"


@dataclass(frozen=True)
class Message:
    title: str
    opening: tuple[str, ...] = ()
    entries: tuple[Entry, ...] = ()  # worst first
    left_out: int = 0  # further drives, that have no entry
    link: str = ""

    @property
    def color(self) -> str:
        """That of its worst entry. Chat services show it as a bar or an icon."""
        colors = {entry.color for entry in self.entries}
        return next((color for color in _COLORS if color in colors), "plain")

    def by_site(self) -> Iterator[tuple[str, list[Entry]]]:
        """The site with the worst entry comes first."""
        sites = list(dict.fromkeys(entry.site for entry in self.entries))
        in_order = sorted(self.entries, key=lambda entry: sites.index(entry.site))
        return ((site, list(group)) for site, group in groupby(in_order, lambda entry: entry.site))

    def closing(self) -> list[str]:
        if not (self.left_out and self.entries):
            return []
        return [f"And {counted(self.left_out, 'more drive')}."]


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def _paragraphs(message: Message) -> list[list[str]]:
    """A digest has one for each site, and an alert one for each drive."""
    paragraphs = [list(message.opening)]
    for site, entries in message.by_site():
        if site:
            paragraphs.append([site, *(line for entry in entries for line in entry.lines)])
        else:
            paragraphs += [list(entry.lines) for entry in entries]
    return [lines for lines in (*paragraphs, message.closing()) if lines]


def as_text(message: Message, safe: Callable[[str], str] = str) -> str:
    """`safe` is applied to every line but the link."""
    paragraphs = ("\n".join(map(safe, lines)) for lines in _paragraphs(message))
    return "\n".join(filter(None, ("\n\n".join(paragraphs), message.link)))


def without_markup(text: str) -> str:
    """Many services that take plain text still make links and mentions of it.

    A zero-width space breaks each of those up, and changes nothing that is seen.
    """
    return re.sub(r"(?<=@)(?=[\w&!])|(?<=\])(?=[(\[:])|(?<=<)(?=\S)|(?<=:)(?=//)", "\u200b", text)


def escaped_for_markdown(text: str) -> str:
    r"""
    >>> escaped_for_markdown("# *Pump* 1")
    '\\# \\*Pump\\* 1'
    """
    inline = re.sub(r"[\\`*_\[\]<>~|]", r"\\\g<0>", without_markup(text))
    return (
        re.sub(r"^([0-9]*)([#+-]|[.)](?= ))", r"\1\\\2", inline) if inline[:1] != "\\" else inline
    )


def as_markdown(message: Message) -> str:
    """Teams joins lines into one paragraph unless an empty one parts them."""
    lines = [escaped_for_markdown(line) for lines in _paragraphs(message) for line in lines]
    return "\n\n".join(lines + [f"[Open in Beltcheck]({message.link})"] * bool(message.link))


def _entry_as_html(entry: Entry) -> str:
    first, *rest = map(escape, entry.lines)
    style = f' style="color:{_COLORS.get(entry.color, "#14202b")}"'
    first = f'<a href="{escape(entry.link)}"{style}>{first}</a>' if entry.link else first
    if not rest:
        return f'<p style="margin:4px 0">{first}</p>'
    return f"<p><b{style}>{first}</b><br>{'<br>'.join(rest)}</p>"


def as_html(message: Message) -> str:
    parts = [f"<h2>{escape(message.title)}</h2>"]
    parts += [f"<p>{escape(line)}</p>" for line in message.opening]
    for site, entries in message.by_site():
        parts += [f'<h3 style="margin-bottom:4px">{escape(site)}</h3>'] * bool(site)
        parts += map(_entry_as_html, entries)
    parts += [f"<p>{escape(line)}</p>" for line in message.closing()]
    parts += [f'<p><a href="{escape(message.link)}">Open in Beltcheck</a></p>'] * bool(message.link)
    body = "\n".join(parts)
    return f'<div style="font-family:sans-serif;line-height:1.4;color:#14202b">\n{body}\n</div>'


def _ever_shorter(message: Message) -> Iterator[Message]:
    """With fewer drives, then with less about the worst one, and at last with its words cut."""
    total = len(message.entries) + message.left_out
    for kept in range(len(message.entries), 0 if message.entries else -1, -1):
        message = replace(message, entries=message.entries[:kept], left_out=total - kept)
        yield message
    lines = list(message.opening) or [line for entry in message.entries for line in entry.lines]
    for kept in range(len(lines), 0, -1):
        is_needed = kept < 3 and not message.opening  # the drive, the finding and what to do
        if not is_needed:
            yield replace(message, opening=tuple(lines[:kept]), entries=())
    text = " ".join(lines)
    for length in range(min(len(text), 2000), -1, -4):
        yield replace(message, opening=(f"{text[:length].rstrip()}...",), entries=())


def fitted(message: Message, write: Callable[[Message], str], limit: int) -> str:
    """As much of it as `write` can put in that many characters. The link is the last to go."""
    written = (write(shorter) for shorter in _ever_shorter(message))
    fitting = (text for text in written if len(text) <= limit)
    return next(fitting, None) or write(replace(message, link=""))[:limit]
