"""An email destination. It is stored as an Apprise `mailto` URL, as typed or from the form."""

import re
import ssl
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from email.utils import getaddresses, parseaddr
from urllib.parse import quote, unquote, urlencode

from ..belts import InputError
from ..belts.parsing.quantities import quoted
from ..store.destinations import Address

MOST_RECIPIENTS = 50
LONGEST_CERTIFICATE = 20_000  # characters
SECURITY = {
    "starttls": "STARTTLS, usually port 587",
    "ssl": "TLS, usually port 465",
    "insecure": "None, usually port 25",
}
USUAL_PORTS = {"starttls": 587, "ssl": 465, "insecure": 25}
_WORD = r"[A-Za-z0-9!#$%&'*+/=?^_`{|}~-]+"  # RFC 5322, 3.2.3
_ADDRESS = re.compile(rf"{_WORD}(\.{_WORD})*@[A-Za-z0-9-]+(\.[A-Za-z0-9-]+)*")
_ABOUT_ADDRESSES = ("to", "cc", "bcc", "from", "name", "reply")


@dataclass(frozen=True)
class MailAccount:
    server: str
    port: int
    security: str
    user: str
    password: str = field(repr=False)
    sender: str
    recipients: tuple[str, ...]
    certificate: str = ""
    # Only a URL can give these.
    sender_name: str = ""
    reply_to: str = ""
    checks_certificate: bool = True
    headers: Mapping[str, str] = field(default_factory=dict)


def is_email(url: str) -> bool:
    return bool(re.match("(?i)mailtos?:", url))


def _addresses_in(text: str) -> list[str]:
    if "<" in text:
        return [address for _, address in getaddresses([text.replace(";", ",")]) if address]
    return [address for address in re.split(r"[\s,;]+", text) if address]


def account_of(address: Address) -> MailAccount | None:
    """None if the URL cannot be read.

    Apprise knows the servers of the large providers. It is not given the addresses, because it
    drops or changes those that it cannot read.
    """
    from apprise import Apprise
    from apprise.plugins.email import NotifyEmail

    start, _, query = address.url.partition("?")
    options = [part.partition("=") for part in re.split("[&;](?=[\\w+-]+=)", query) if part]
    typed = {name.lower(): unquote(value) for name, _, value in options}
    others = ["".join(option) for option in options if option[0].lower() not in _ABOUT_ADDRESSES]
    given = typed.get("from", "")  # an address, a name, or both
    sender_name, sender = parseaddr(given) if "@" in given else (given, "")
    scheme, _, rest = start.partition("://")
    host, _, path = rest.partition("/")
    stand_in = ["from=sender@example.com"] * bool(sender)
    service = Apprise.instantiate(f"{scheme}://{host}?{'&'.join(others + stand_in)}")
    if not isinstance(service, NotifyEmail):
        return None
    sender = sender or str(service.from_addr[1])
    to = _addresses_in(",".join((*map(unquote, path.split("/")), typed.get("to", ""))))
    copies = _addresses_in(f"{typed.get('cc', '')},{typed.get('bcc', '')}")
    return MailAccount(
        service.smtp_host,
        service.port or 0,
        str(service.secure_mode),
        service.user or "",
        service.password or "",
        sender,
        tuple(dict.fromkeys((to or [sender]) + copies)),
        address.certificate,
        typed.get("name") or sender_name,
        typed.get("reply", ""),
        service.verify_certificate,
        service.headers,
    )


def address_of(account: MailAccount) -> Address:
    query = {
        "smtp": account.server,
        "mode": account.security,
        "from": account.sender,
        "to": ",".join(account.recipients),
        "name": account.sender_name,
        "reply": account.reply_to,
        "verify": "" if account.checks_certificate else "no",
    }
    options = urlencode({name: value for name, value in query.items() if value}, quote_via=quote)
    options += "".join(
        f"&+{quote(name)}={quote(value, '')}" for name, value in account.headers.items()
    )
    sign_in = f"{quote(account.user, '')}:{quote(account.password, '')}@" if account.user else ""
    scheme = "mailto" if account.security == "insecure" else "mailtos"
    url = f"{scheme}://{sign_in}{account.server}:{account.port}?{options}"
    return Address(url, in_words(account), account.certificate)


def in_words(account: MailAccount) -> str:
    return f"Email to {', '.join(account.recipients)} through {account.server}"[:300]


def _fault_in_address(address: str) -> str | None:
    if not address.isascii():
        return (
            f"“{quoted(address)}” has a letter that many mail servers refuse. Give another address."
        )
    is_sound = _ADDRESS.fullmatch(address) and len(address) <= 254
    return None if is_sound else f"“{quoted(address)}” is not an address like crew@example.com."


def _fault_in_certificate(text: str) -> str | None:
    try:
        if len(text) <= LONGEST_CERTIFICATE and "PRIVATE KEY" not in text:
            ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT).load_verify_locations(cadata=text)
            return None
    except (ssl.SSLError, ValueError, TypeError):
        pass
    return "Give the certificate alone, from -----BEGIN CERTIFICATE----- to its END line."


def faults_in(account: MailAccount) -> dict[str, str]:
    """By the form's field."""
    of_recipients = filter(None, map(_fault_in_address, account.recipients))
    is_counted = 1 <= len(account.recipients) <= MOST_RECIPIENTS
    faults = {
        "to": " ".join(of_recipients)
        if is_counted
        else f"Give from 1 to {MOST_RECIPIENTS} email addresses, separated by commas.",
        "sender": _fault_in_address(account.sender)
        if account.sender
        else "Give one email address.",
        "server": not re.fullmatch(r"[A-Za-z0-9.-]{1,253}", account.server)
        and "Give a name like smtp.example.com.",
        "port": not 0 < account.port < 65536
        and "Give a number from 1 to 65535, or leave it empty.",
        "security": account.security not in SECURITY and "Choose one.",
        "certificate": account.certificate and _fault_in_certificate(account.certificate),
    }
    return {name: cause for name, cause in faults.items() if isinstance(cause, str) and cause}


def from_form(typed: Mapping[str, str], before: MailAccount | None = None) -> Address:
    """In an edit, an empty password keeps the old one, unless it would go to another server."""
    names = ("server", "port", "security", "user", "sender", "to", "certificate")
    server, port, security, user, sender, to, certificate = (
        typed.get(n, "").strip() for n in names
    )
    number = int(port) if re.fullmatch("[0-9]{1,5}", port) else 0
    account = replace(
        before or MailAccount("", 0, "", "", "", "", ()),
        server=server,
        port=number if port else USUAL_PORTS.get(security, 25),
        security=security,
        user=user,
        password=typed.get("password", "") or (before.password if before else ""),
        sender=sender,
        recipients=tuple(dict.fromkeys(_addresses_in(to))),
        certificate=certificate,
    )
    faults = faults_in(account)
    is_moved = before and before.password and user and server.lower() != before.server.lower()
    if is_moved and not typed.get("password"):
        faults["password"] = "The server has changed, so type the password again."  # noqa: S105
    if faults:
        raise InputError(faults)
    return address_of(replace(account, checks_certificate=True) if certificate else account)
