"""The user and token commands."""

import getpass
import sys
from argparse import Namespace

from ..belts import InputError
from ..store.accounts import credentials, people
from ..store.schema import opened


def _password_hash(args: Namespace) -> str:
    if args.password_stdin:
        typed = sys.stdin.buffer.readline(2000).decode("utf-8-sig", "replace")
        return people.hashed(typed.rstrip("\r\n"))
    if not sys.stdin.isatty():
        raise InputError.on(
            "password", "There is no terminal to ask at. Pipe it in with --password-stdin."
        )
    password = getpass.getpass("Password: ")
    if password != getpass.getpass("Again: "):
        raise InputError.on("password", "The two differ.")
    return people.hashed(password)


def add_user(args: Namespace) -> None:
    password_hash = _password_hash(args)
    with opened(args.data) as db:
        person = people.add(db, args.name, args.role, password_hash)
    print(f"Added {person.name} as {person.role}.")


def set_password(args: Namespace) -> None:
    with opened(args.data) as db:
        person = people.named(db, people.read_name(args.name))
        if person is None:
            raise InputError.on("name", "There is nobody of that name.")
        people.set_password(db, person.id, _password_hash(args))
    print(f"Set the password of {person.name}.")


def create_token(args: Namespace) -> None:
    with opened(args.data) as db:
        print(credentials.issue_token(db, args.name, args.role))
