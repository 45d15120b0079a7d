"""Mail through a real SMTP server, with TLS and a login."""

import re
import ssl
from contextlib import ExitStack
from email import message_from_bytes, policy
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

import pytest
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

from apps.accounts import mail
from apps.accounts.mail import AddressRefused, Letter, LetterFailure, Mailer, MailFailure, send_letter
from tests.certificates import Certificates
from tests.servers import find_free_port

USER, PASSWORD = "office@example.org", "p/ss word"
SETTINGS = "should check EMAIL_URL"

pytestmark = pytest.mark.filterwarnings("ignore:Requiring AUTH while not requiring TLS")


class Postbox:
    """Gives the `replies` that are listed for a command first, and then takes everything."""

    def __init__(self):
        self.letters, self.replies = [], {"MAIL": [], "RCPT": [], "DATA": []}

    def refusal(self, command):
        return self.replies[command].pop(0) if self.replies[command] else None

    async def handle_MAIL(self, server, session, envelope, address, options):  # noqa: N802
        if not (refusal := self.refusal("MAIL")):
            envelope.mail_from = address
        return refusal or "250 OK"

    async def handle_RCPT(self, server, session, envelope, address, options):  # noqa: N802
        if not (refusal := self.refusal("RCPT")):
            envelope.rcpt_tos.append(address)
        return refusal or "250 OK"

    async def handle_DATA(self, server, session, envelope):  # noqa: N802
        if not (refusal := self.refusal("DATA")):
            assert session.authenticated and server.transport.get_extra_info("ssl_object")
            self.letters.append(message_from_bytes(envelope.content, policy=policy.default))
        return refusal or "250 OK"

    @property
    def subjects(self):
        return [letter["Subject"] for letter in self.letters]


def authenticate(server, session, envelope, mechanism, given):
    return AuthResult(success=tuple(given) == (USER.encode(), PASSWORD.encode()), handled=False)


@pytest.fixture
def start(settings, tmp_path, monkeypatch):
    def start(scheme="smtp+tls", name="127.0.0.1"):
        certificates, context = Certificates(tmp_path, name), ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.load_cert_chain(certificates.server)
        monkeypatch.setenv("SSL_CERT_FILE", str(certificates.authority))
        options = {
            "smtp+tls": {"tls_context": context, "require_starttls": True},
            "smtp+ssl": {"ssl_context": context, "auth_require_tls": False},
            "smtp": {"auth_require_tls": False},
        }[scheme]
        options |= {"authenticator": authenticate, "auth_required": True, "server_hostname": "postbox"}
        server = Controller(postbox := Postbox(), "127.0.0.1", find_free_port(), ready_timeout=60, **options)
        server.start()
        running.callback(server.stop)
        settings.EMAIL_HOST, settings.EMAIL_PORT = server.hostname, server.port
        settings.EMAIL_USE_TLS, settings.EMAIL_USE_SSL = scheme != "smtp+ssl", scheme == "smtp+ssl"
        return postbox

    settings.MAIL_IS_SET_UP, settings.EMAIL_BACKEND = True, "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST_USER, settings.EMAIL_HOST_PASSWORD = USER, PASSWORD
    monkeypatch.setattr(mail, "PAUSES", (0, 0))
    with ExitStack() as running:
        yield start


def letter(subject="First"):
    return Letter(to="siti@example.org", subject=subject, body="Hello")


def test_a_real_server_mails_a_password_link_by_its_settings(start, serve, settings):
    postbox = start()
    url = f"smtp+tls://office%40example.org:p%2Fss%20word@127.0.0.1:{settings.EMAIL_PORT}"
    server = serve(env={"EMAIL_URL": url, "EMAIL_FROM": "Jadwal <jadwal@example.org>"})
    visitor, password = Visitor(), dict.fromkeys(["password", "password_again"], "correct horse")
    visitor.send(
        server.links["First start"], department="Maths", name="Siti", email="siti@example.org", **password
    )

    Visitor().send(f"{server.url}/account/password/forgotten/", email="siti@example.org")

    [sent] = postbox.letters
    assert (sent["From"], sent["To"]) == ("Jadwal <jadwal@example.org>", "Siti <siti@example.org>")
    link = re.search(r"http\S+", sent.get_content())[0]
    assert "<h1>Set a new password</h1>" in server.fetch(link.removeprefix(server.url))


class Visitor:
    def __init__(self):
        self.opener = build_opener(ProxyHandler({}), HTTPCookieProcessor())

    def send(self, url, **fields):
        with self.opener.open(url) as form:
            hidden = dict(re.findall(r'type="hidden" name="(\w+)" value="([^"]*)"', form.read().decode()))
        self.opener.open(url, urlencode(hidden | fields).encode()).close()


def test_tls_may_also_begin_with_the_connection(start):
    postbox = start("smtp+ssl")
    send_letter(letter())
    assert postbox.subjects == ["First"]


@pytest.mark.parametrize(
    ("server", "changes", "sentence"),
    [
        ({}, {"EMAIL_HOST_PASSWORD": "wrong"}, "refused Jadwal’s user name or password"),
        ({}, {"EMAIL_HOST_PASSWORD": "sandi €"}, "has letters that cannot be sent"),
        ({}, {"EMAIL_HOST_USER": ""}, "wants a login or an encrypted connection"),
        ({}, {"EMAIL_USE_TLS": False, "EMAIL_USE_SSL": True}, "does not offer the encryption"),
        ({"scheme": "smtp"}, {}, "does not offer the encryption"),
        ({"name": "other.example"}, {}, "certificate is not trusted"),
    ],
)
def test_wrong_settings_are_named_and_logged(start, settings, caplog, server, changes, sentence):
    postbox = start(**server)
    for name, value in changes.items():
        setattr(settings, name, value)

    with pytest.raises(MailFailure, match=f"{sentence}.*{SETTINGS}") as failure:
        send_letter(letter())

    logged = " ".join(record.message for record in caplog.records if record.name == mail.__name__)
    assert (failure.type, postbox.letters, "was not sent" in logged) == (MailFailure, [], True)
    assert settings.EMAIL_HOST_PASSWORD not in logged + str(failure.value)


@pytest.mark.parametrize(
    ("command", "reply"), [("MAIL", "421 Too many"), ("RCPT", "451 4.3.0 Later"), ("DATA", "452 No room")]
)
def test_what_is_put_off_is_tried_again_and_arrives_once(start, command, reply):
    postbox = start()
    postbox.replies[command] = [reply] * 3
    send_letter(letter())
    assert postbox.subjects == ["First"]


@pytest.mark.parametrize(
    ("command", "reply", "kind", "sentence"),
    [
        ("RCPT", "550 5.1.1 User unknown in relay recipient table", AddressRefused, "address siti@"),
        ("RCPT", "550 5.4.1 Recipient address rejected: Access denied", AddressRefused, "address siti@"),
        ("RCPT", "451 4.7.1 Greylisted", LetterFailure, "was put off"),
        ("RCPT", "421 4.3.2 Shutting down", MailFailure, "not taking mail just now"),
        ("RCPT", "530 5.7.0 Authentication required", MailFailure, SETTINGS),
        ("RCPT", "554 5.7.1 Relay access denied", LetterFailure, SETTINGS),
        ("RCPT", "454 4.7.1 Relay access denied", LetterFailure, SETTINGS),
        ("RCPT", "550 relay not permitted", LetterFailure, SETTINGS),
        ("MAIL", "553 5.7.1 Not your address", MailFailure, f"sends from.*{SETTINGS}"),
        ("DATA", "554 5.7.1 Looks like spam", LetterFailure, "message to siti@example.org was refused"),
    ],
)
def test_each_refusal_is_blamed_on_its_cause(start, caplog, command, reply, kind, sentence):
    postbox = start()
    postbox.replies[command] = [reply] * (4 if reply.startswith("4") else 1)

    with Mailer() as mailer:
        with pytest.raises(MailFailure, match=sentence) as failure:
            mailer.send(letter())
        mailer.send(letter("Second"))

    assert (failure.type, postbox.subjects) == (kind, ["Second"])
    assert reply in str(failure.value)
    assert re.search(f"Mail to siti@example.org was not sent: .*{reply}", caplog.text)
