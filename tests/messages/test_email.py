"""Tests that email goes to each address as it was typed, and that a failure names its cause."""

import pytest

from maintenance.messages import sending, smtp
from maintenance.store import destinations
from maintenance.store.destinations import Address
from tests.messages.clock import at, not_morning
from tests.support import FOUR_ARAMID, free_port


def test_one_refused_mailbox_does_not_affect_the_others(db, register, record, relay, add_email):
    add_email(to="gone@example.com, crew@example.com")
    relay.refused.add("gone@example.com")
    record(register("A", FOUR_ARAMID), found=40, at=at(0).isoformat())
    record(register("B"), "install", at=at(-21).isoformat())
    for quarter in range(12):
        sending.send_pending(db, at=at(quarter / 4), back_off=True)
    assert [message["Subject"] for message in relay.mail_for("crew@example.com")] == [
        "Beltcheck: danger on A",
        "Beltcheck needs an admin's attention",
        "Beltcheck: new belts to check on B",
    ]
    problem_text = relay.mail_for("crew@example.com")[1].get_body(["plain"]).get_content()
    assert "refused the mailbox gone@example.com" in problem_text


@pytest.mark.parametrize(
    "address", ["pat.o'made-up@example.com", "jo@yard", "crew+north@example.com"]
)
@pytest.mark.parametrize("by_form", [True, False])
def test_an_address_is_delivered_to_as_typed(db, relay, visitor, run, tmp_path, address, by_form):
    admin = visitor("admin")
    if by_form:
        admin.post("/settings/destinations", data=relay.form(to=f"{address}; b@example.com"))
    else:
        (tmp_path / "ca.pem").write_text(relay.certificate)
        relay.password = "plain"
        url = f"mailtos://127.0.0.1:{relay.port}?user=belts@example.com&pass=plain"
        url += f"&from=belts@example.com&to={address}&cc=b@example.com"
        assert run("notify", "add", url, "--certificate", tmp_path / "ca.pem")[0] == 0
    assert "A test has gone" in admin.post("/settings/destinations/1", follow_redirects=True).text
    assert [to for to, _ in relay.messages] == [[address], ["b@example.com"]]


@pytest.mark.parametrize(
    ("field", "typed", "words"),
    [
        ("to", "crew@example.com, josé@yard.test", "“josé@yard.test” has a letter"),
        ("to", "crew@example.com, crew", "“crew” is not an address"),
        ("sender", "a..b@example.com", "is not an address"),
        ("certificate", "-----BEGIN", "Give the certificate alone"),
    ],
)
def test_the_form_rejects_invalid_settings(db, relay, visitor, field, typed, words):
    page = visitor("admin").post("/settings/destinations", data=relay.form(**{field: typed}))
    assert f'id="{field}-fault"' in page.text
    assert words in page.text
    assert typed in page.text
    assert destinations.every(db) == []


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"password": "wrong§"}, "refused the user name or the password"),
        ({"certificate": ""}, "The certificate of 127.0.0.1 is not trusted"),
        ({"security": "ssl"}, "TLS failed on port"),
        ({"security": "insecure"}, "does not offer to take a password"),
        ({"user": ""}, "wants encryption, or a user name and password"),
        ({"port": None}, "Nothing is listening on port"),
    ],
)
def test_a_failure_names_its_cause(db, relay, add_email, changes, words):
    changes = {"port": str(free_port())} if "port" in changes else changes
    outcomes = sending.send_test(db, add_email(to="a@example.com b@example.com", **changes))
    assert len(outcomes) == 2
    for outcome in outcomes:
        assert words in outcome.failure
    assert relay.sign_ins <= 1


def test_starttls_on_a_tls_port_suggests_checking_the_port(db, relay, add_email, monkeypatch):
    monkeypatch.setattr(smtp, "TIMEOUT", 0.3)
    relay.stop()
    relay.start(ssl_context=relay.tls, tls_context=None, auth_require_tls=False)
    (outcome,) = sending.send_test(db, add_email())
    assert "Check the port and the encryption" in outcome.failure
    monkeypatch.setattr(smtp, "TIMEOUT", 30)
    assert sending.send_test(db, add_email(security="ssl"))[0].failure is None


def test_sign_in_works_on_a_server_that_offers_only_auth_login(db, relay, add_email):
    relay.stop()
    relay.start(auth_exclude_mechanism=["PLAIN"])
    assert sending.send_test(db, add_email())[0].failure is None


def test_an_email_has_plain_and_html_parts_and_escapes_names(
    db, register, record, relay, add_email
):
    not_morning(db)
    add_email()
    record(register("<b>Peña</b>\r\nBcc: x", FOUR_ARAMID), found=40)
    sending.send_pending(db, "https://belts.example")
    (message,) = relay.mail_for("crew@example.com")
    assert message["Subject"] == "Beltcheck: danger on <b>Peña</b> Bcc: x"
    assert message["Bcc"] is None
    assert "<b>Peña</b>" in message.get_body(["plain"]).get_content()
    html = message.get_body(["html"]).get_content()
    assert "&lt;b&gt;Peña" in html
    assert '<a href="https://belts.example/t/' in html


def test_a_destination_stored_by_format_3_works_and_can_be_edited(db, relay, visitor):
    relay.password = "p@ss/word#1"
    url = (
        f"mailtos://belts%40example.com:p%40ss%2Fword%231@127.0.0.1:{relay.port}?smtp=127.0.0.1"
        "&mode=starttls&from=belts%40example.com&to=o%27made-up%40example.com%2Cb%40example.com"
    )
    destinations.add(db, Address(url, "E-Mail at 127.0.0.1"), "")
    admin, place = visitor("admin"), "/settings/destinations/1"
    page = admin.get(place).text
    assert 'value="o&#39;made-up@example.com, b@example.com"' in page
    assert "word#1" not in page
    moved = relay.form(action="save", password="", server="localhost")
    assert "type the password again" in admin.post(place, data=moved).text
    admin.post(place, data=relay.form(action="save", password="", to="o'made-up@example.com"))
    admin.post(place)
    assert [to for to, _ in relay.messages] == [["o'made-up@example.com"]]
