import socketserver
import threading
from email import message_from_bytes, policy

import pytest
from django.core.exceptions import ImproperlyConfigured

from apps.accounts.mail import AddressRefused, Letter, Mailer, MailFailure, send_letter
from apps.config.environment import read_mail
from tests.servers import find_free_port


class Postbox(socketserver.StreamRequestHandler):
    """Enough of SMTP to take letters, and to refuse the address gone@."""

    def handle(self):
        self.wfile.write(b"220 ready\r\n")
        for line in self.rfile:
            if line.upper().startswith(b"DATA"):
                self.wfile.write(b"354 go on\r\n")
                content = b"".join(iter(self.rfile.readline, b".\r\n"))
                self.server.letters.append(message_from_bytes(content, policy=policy.default))
            self.wfile.write(b"550 unknown\r\n" if b"<gone@" in line else b"250 ok\r\n")


@pytest.fixture
def smtp(settings):
    settings.MAIL_IS_SET_UP = True
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST_USER, settings.EMAIL_USE_TLS, settings.EMAIL_USE_SSL = "", False, False
    with socketserver.TCPServer(("127.0.0.1", 0), Postbox) as server:
        settings.EMAIL_HOST, settings.EMAIL_PORT = server.server_address
        server.letters = []
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield server.letters
        server.shutdown()


@pytest.mark.parametrize(
    ("name", "read_as"),
    [
        ('<b>Siti & "Co"</b>', None),
        ("Dr. Ir. Siti, M.Sc. <other@example.org>", None),
        ("Zoë, سيتي", None),
        ("Siti\r\nBcc: other@example.org", "Siti Bcc: other@example.org"),
        ("=?utf-8?q?Budi?=", "= ?utf-8?q?Budi?="),
    ],
)
def test_a_name_stays_text_in_every_header(smtp, name, read_as):
    send_letter(Letter(to="siti@example.org", name=name, subject=name, body="Hello"))

    [letter] = smtp
    assert [(one.display_name, one.addr_spec) for one in letter["To"].addresses] == [
        (read_as or name, "siti@example.org")
    ]
    assert (letter["Subject"], letter["Bcc"]) == (read_as or name, None)


@pytest.mark.parametrize("address", ["gone@example.org", "no address", "a@example.org, b@example.org"])
def test_a_refused_address_does_not_stop_the_next_letter(smtp, address):
    with Mailer() as mailer:
        with pytest.raises(AddressRefused):
            mailer.send(Letter(to=address, subject="First", body=""))
        mailer.send(Letter(to="siti@example.org", subject="Second", body=""))

    assert [letter["Subject"] for letter in smtp] == ["Second"]


def test_a_server_that_is_down_is_named(smtp, settings):
    settings.EMAIL_PORT = find_free_port()

    with pytest.raises(MailFailure, match="The mail server cannot be reached"):
        send_letter(Letter(to="siti@example.org", subject="", body=""))


def test_the_server_is_read_from_the_environment(monkeypatch):
    monkeypatch.setenv("EMAIL_URL", "smtp+tls://office%40example.org:p%2Fss@mail.example.org")
    monkeypatch.setenv("EMAIL_FROM", "Jadwal <jadwal@example.org>")

    assert read_mail() == {
        "host": "mail.example.org",
        "port": 587,
        "user": "office@example.org",
        "password": "p/ss",
        "scheme": "smtp+tls",
        "sender": "Jadwal <jadwal@example.org>",
    }


@pytest.mark.parametrize(
    ("url", "named"),
    [
        ("mail.example.org", "EMAIL_URL must"),
        ("smtp://me:secret/x@mail.example.org", "EMAIL_URL must"),
        ("smtp://me:secret@mail.example.org?tls=1", "EMAIL_URL must"),
        ("smtp://me:secret@mail.example.org", "set EMAIL_FROM"),
    ],
)
def test_bad_settings_are_named_without_the_password(monkeypatch, url, named):
    monkeypatch.setenv("EMAIL_URL", url)
    monkeypatch.delenv("EMAIL_FROM", raising=False)

    with pytest.raises(ImproperlyConfigured, match=named) as caught:
        read_mail()
    assert "secret" not in str(caught.value)
