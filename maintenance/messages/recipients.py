"""What sending by email and sending through Apprise have in common."""

from collections.abc import Callable
from dataclasses import dataclass

from .message import Message

PATIENCE = 30  # seconds that a server may take to answer


class DeliveryError(Exception):
    """Its words are the cause, and what to do about it. They never hold a password."""


class ServerError(DeliveryError):
    """It would stop any message to any recipient of this destination."""


@dataclass(frozen=True)
class Recipient:
    key: str  # under which what it was told is stored
    name: str  # what may be shown of it; empty if the destination has no other
    # The text names this message, and is the same each time that it is tried.
    send: Callable[[Message, str], None]
