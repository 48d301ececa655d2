"""Defines the recipient and error types shared by the email and Apprise senders."""

from collections.abc import Callable
from dataclasses import dataclass

from .message import Message

TIMEOUT = 30  # seconds that a server may take to answer


class DeliveryError(Exception):
    """A message was not delivered. The text gives the cause and the fix, never a password."""


class ServerError(DeliveryError):
    """A failure that would block every message to every recipient of the destination."""


@dataclass(frozen=True)
class Recipient:
    key: str  # identifies the recipient in the stored delivery history
    name: str  # safe to display; may be empty if the destination has only one recipient
    # The second argument identifies the message, and is the same on every retry.
    send: Callable[[Message, str], None]
