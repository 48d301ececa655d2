"""notify: where reminders go, and sending those that are waiting."""

import sys
from argparse import Namespace
from pathlib import Path

from ..belts import InputError
from ..messages import sending, services
from ..messages.mail_account import LONGEST_CERTIFICATE
from ..store import destinations
from ..store.destinations import Destination
from ..store.fleet import sites
from ..store.schema import opened


def _in_words(to: Destination) -> str:
    return f"{to.id}. {to.shown}, for {to.site or 'all sites'}"


def _read_certificate(path: str | None) -> str:
    if not path:
        return ""
    try:
        with Path(path).open(encoding="ascii", errors="ignore") as file:
            return file.read(LONGEST_CERTIFICATE + 1)
    except OSError as error:
        raise InputError.on("certificate", f"{path}: {error.strerror}.") from None


def add(args: Namespace) -> None:
    address = services.checked(args.url, _read_certificate(args.certificate))
    with opened(args.data) as db:
        print(f"Added {_in_words(destinations.add(db, address, args.site))}.")


def show(args: Namespace) -> None:
    with opened(args.data) as db:
        every = destinations.every(db)
        for to in every:
            empty = ". That site has no drives" if sites.is_empty(db, to.site) else ""
            print(_in_words(to) + empty + (f". Failing: {to.failure}" if to.failure else ""))
    if not every:
        print("Reminders go nowhere yet.")


def remove(args: Namespace) -> None:
    with opened(args.data) as db:
        chosen = [
            to
            for to in destinations.every(db)
            if args.which.strip() in (str(to.id), to.address.url)
        ]
        if not chosen:
            raise InputError.on("which", "Give a number from `beltcheck notify list`, or the URL.")
        for to in chosen:
            destinations.remove(db, to.id)
            print(f"Removed {_in_words(to)}.")


def send(args: Namespace) -> int:
    with opened(args.data) as db:
        outcomes = sending.send_waiting(db)
    for to, recipient, title, failure in outcomes:
        if failure:
            print(
                f"beltcheck: not sent to {recipient or _in_words(to)}: {failure}", file=sys.stderr
            )
        else:
            print(f"Sent “{title}” to {recipient or _in_words(to)}.")
    if not outcomes:
        print("Nothing is waiting.")
    return int(any(failure for *_, failure in outcomes))
