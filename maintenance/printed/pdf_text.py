"""Draws users' text on a PDF page in any writing system, without treating it as markup."""

import io
import os
import re
import threading
import unicodedata
from collections.abc import Container
from functools import cache
from itertools import groupby
from pathlib import Path

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.cidfonts import UnicodeCIDFont
from reportlab.pdfbase.ttfonts import TTFError, TTFont
from reportlab.pdfgen.canvas import Canvas

# reportlab's fonts keep state while a document is written, and are shared by all threads.
font_lock = threading.Lock()
_REGULAR, _BOLD = "FiraGO", "FiraGO-Bold"
# If no installed font has a Chinese, Japanese or Korean character, it is drawn in one of these
# fonts, which the PDF viewer supplies.
_VIEWER_FONTS = (
    ("HYGothic-Medium", re.compile("[\uac00-\ud7a3]")),
    ("HeiseiKakuGo-W5", re.compile("[\u3040-\u30ff]")),
    ("STSong-Light", re.compile("[\u3000-\u303f\u4e00-\u9fff\uff01-\uff5e]")),
)
_EAST_ASIAN = re.compile("[\u1100-\u11ff\u2e80-\ud7ff\uf900-\ufaff\uff00-\uffef]")
# These fonts come with Linux, Windows or macOS. Noto CJK is not listed, because reportlab can embed
# only TrueType outlines.
_EAST_ASIAN_FILES = (
    *("droidsansfallbackfull.ttf", "wqy-microhei.ttc", "wqy-zenhei.ttc", "nanumgothic.ttf"),
    *("ipag.ttf", "msyh.ttc", "simsun.ttc", "yugothr.ttc", "msgothic.ttc", "malgun.ttf"),
    "arial unicode.ttf",
)
_RIGHT_TO_LEFT = re.compile("[\u0590-\u06ff]")


@cache
def _main_font_characters() -> Container[int]:
    """Register the fonts, and return the code points that the main font has."""
    import pymupdf_fonts

    for name, _ in _VIEWER_FONTS:
        pdfmetrics.registerFont(UnicodeCIDFont(name))
    for name, key in ((_BOLD, "figbo"), (_REGULAR, "figo")):
        font = TTFont(name, io.BytesIO(pymupdf_fonts.myfont(key)))
        pdfmetrics.registerFont(font)
    return frozenset(font.face.charToGlyph)


def _font_folders() -> list[Path]:
    windows = Path(os.environ.get("WINDIR", "C:/Windows"), "Fonts")
    unix_folders = (
        "/usr/share/fonts",
        "/usr/local/share/fonts",
        "/System/Library/Fonts",
        "/Library/Fonts",
    )
    return [windows, *map(Path, unix_folders)]


@cache
def _system_fonts() -> list[Path]:
    found = {
        path.name.lower(): path for folder in _font_folders() for path in folder.rglob("*.tt[fc]")
    }
    return [found[name] for name in _EAST_ASIAN_FILES if name in found]


@cache
def _characters_in(path: Path) -> Container[int]:
    """Register a font under its path, and return its code points.

    A font that is damaged or may not be embedded has none.
    """
    try:
        font = TTFont(str(path), str(path))
    except (TTFError, OSError):
        return ()
    pdfmetrics.registerFont(font)
    return frozenset(font.face.charToGlyph)


def _fallback_font(character: str) -> str | None:
    """Find a font for a character. A system font is loaded only if the earlier ones lack it."""
    installed = (str(path) for path in _system_fonts() if ord(character) in _characters_in(path))
    in_viewer = (name for name, covers in _VIEWER_FONTS if covers.match(character))
    return (next(installed, None) if _EAST_ASIAN.match(character) else None) or next(
        in_viewer, None
    )


def _can_be_ordered(character: str) -> bool:
    """python-bidi fails on Unicode isolates and on characters with no known direction."""
    return unicodedata.bidirectional(character) not in ("", "LRI", "RLI", "FSI", "PDI")


def _in_display_form(text: str) -> str:
    """Join Arabic letters, and put right-to-left text in the order that it is drawn."""
    if not _RIGHT_TO_LEFT.search(text):
        return text
    from arabic_reshaper import reshape

    # Use python-bidi's pure Python version, which runs on every platform.
    from bidi.algorithm import get_display

    # The font lacks the isolated forms of Arabic letters, so use the plain letters, which look the
    # same.
    known = _main_font_characters()
    joined = (c if ord(c) in known else unicodedata.normalize("NFKC", c) for c in reshape(text))
    return str(get_display("".join(c for c in "".join(joined) if _can_be_ordered(c))))


def _runs(text: str, bold: bool) -> list[tuple[str, str]]:
    """Split text into (font, text) runs. A character that no font has is shown as [U+1F6E2]."""
    main, known = _BOLD if bold else _REGULAR, _main_font_characters()
    if text.isascii():
        return [(main, text)]

    def drawn(character: str) -> tuple[str, str]:
        if ord(character) in known:
            return main, character
        font = _fallback_font(character)
        return (font, character) if font else (main, f"[U+{ord(character):04X}]")

    pieces = map(drawn, _in_display_form(unicodedata.normalize("NFC", text)))
    return [
        (font, "".join(piece for _, piece in run))
        for font, run in groupby(pieces, lambda piece: piece[0])
    ]


def width(text: str, size: float, bold: bool = False) -> float:
    return sum(pdfmetrics.stringWidth(run, font, size) for font, run in _runs(text, bold))


def draw(canvas: Canvas, x: float, y: float, text: str, size: float, bold: bool = False) -> None:
    """Draw one line. If the glyphs differ from the text, embed the text for copy and search."""
    runs = _runs(text, bold)
    differs = "".join(run for _, run in runs) != text or any(
        font not in (_REGULAR, _BOLD) for font, _ in runs
    )
    if differs:
        canvas.addLiteral(f"/Span <</ActualText <FEFF{text.encode('utf-16-be').hex()}>>> BDC")
    line = canvas.beginText(x, y)
    for font, run in runs:
        line.setFont(font, size)
        line.textOut(run)
    canvas.drawText(line)
    if differs:
        canvas.addLiteral("EMC")


def wrapped(text: str, size: float, max_width: float, bold: bool = False) -> list[str]:
    """Wrap text into lines no wider than `max_width`. A word too long for a line is broken."""
    lines: list[str] = []
    for paragraph in text.replace("\t", " ").split("\n"):
        line, used = "", 0.0
        for word in re.findall(r"[^ ]+ *| +", paragraph):
            for piece in [word] if width(word.rstrip(), size, bold) <= max_width else word:
                if line and used + width(piece.rstrip(), size, bold) > max_width:
                    lines.append(line.rstrip())
                    line, used = "", 0
                line += piece
                used += width(piece, size, bold)
        lines.append(line.rstrip())
    return lines
