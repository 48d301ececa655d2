"""A photo as it is kept: upright, no larger than needed, and with nothing but its pixels."""

import io
import threading
import warnings

from ...belts import InputError

LARGEST_UPLOAD = 25_000_000
LONGEST_SIDE = 1600
MOST_PIXELS = 25_000_000
MOST_JPEG_PIXELS = 110_000_000  # a JPEG can be decoded at an eighth of its size
_decoding = threading.Lock()  # one at a time bounds the memory


def cleaned(upload: bytes) -> bytes:
    """A fresh JPEG. Its place, its camera and anything else hidden in the file are left behind."""
    from PIL import Image, ImageOps

    too_large = InputError.on(
        "photo",
        f"It has too many pixels: the limit is {MOST_JPEG_PIXELS // 10**6} million for JPEG and"
        f" {MOST_PIXELS // 10**6} million otherwise.",
    )
    try:
        with (
            _decoding,
            warnings.catch_warnings(action="ignore"),
            Image.open(io.BytesIO(upload), formats=("JPEG", "PNG", "WEBP")) as image,
        ):
            if image.width * image.height > (
                MOST_PIXELS if image.format in ("PNG", "WEBP") else MOST_JPEG_PIXELS
            ):
                raise too_large
            image.draft("RGB", (LONGEST_SIDE, LONGEST_SIDE))
            image.thumbnail((LONGEST_SIDE, LONGEST_SIDE))
            upright = ImageOps.exif_transpose(image).convert("RGBA")
            pixels = Image.new("RGB", upright.size, "white")
            pixels.paste(upright, mask=upright)
            jpeg = io.BytesIO()
            pixels.save(jpeg, "JPEG", quality=82)
    except InputError:
        raise
    except Image.DecompressionBombError:
        raise too_large from None
    except (OSError, ValueError, SyntaxError, TypeError):
        raise InputError.on(
            "photo", "It is damaged, or is not a JPEG, PNG or WebP picture."
        ) from None
    return jpeg.getvalue()
