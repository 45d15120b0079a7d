"""A form acts once, however often a double click or a reload sends it.

Each form that is drawn has a random key. The first request with that key and those values claims a row and
runs. A repeat waits for it, and is given the same response. Only a response that says "done" is kept: a
redirect, or a page marked with `keep_for_repeats`. After any other, such as a refusal, a repeat runs afresh.
"""

import hashlib
import json
import logging
import time
import zlib
from base64 import urlsafe_b64encode
from collections.abc import Callable
from datetime import timedelta
from http import HTTPStatus
from typing import Any

from cryptography.fernet import Fernet
from django.db import Error as DatabaseError
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import render
from django.utils import timezone
from django.utils.crypto import salted_hmac

from apps.submissions.models import Submission

KEY_FIELD = "submission"
KEPT_FOR = timedelta(days=7)  # as long as an invitation, whose page may be reloaded until then
LONGEST_REQUEST = timedelta(seconds=45)
POLL_SECONDS = 0.1

logger = logging.getLogger(__name__)


def keep_for_repeats(response: HttpResponse) -> HttpResponse:
    """For a page that shows a secret which its request made. A reload then shows it, and makes no other."""
    vars(response)["kept_for_repeats"] = True
    return response


class RepeatedSubmissionMiddleware:
    """It stands after the checks of CSRF and sign-in, and around the messages, which a repeat gets too."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        response = self.get_response(request)
        if fingerprint := vars(request).get("claimed_submission"):
            try:
                _finish(fingerprint, response)
            except DatabaseError as error:  # what the view did is done, and must be reported as such
                logger.warning("The response to a form could not be kept: %s", error)
        return response

    def process_view(self, request: HttpRequest, view: Any, args: Any, kwargs: Any) -> HttpResponse | None:
        from_a_page = request.method == "POST" and not getattr(view, "csrf_exempt", False)
        if not (from_a_page and request.user.is_authenticated and request.POST.get(KEY_FIELD)):
            return None
        fingerprint = _fingerprint(request)
        while True:
            submission, is_first = Submission.objects.get_or_create(digest=_digest(fingerprint))
            if is_first:
                vars(request)["claimed_submission"] = fingerprint
                return None
            if submission.response is not None:
                return _unpack(_cipher(fingerprint).decrypt(bytes(submission.response)))
            if timezone.now() - submission.received_at > LONGEST_REQUEST:
                return render(request, "submissions/unanswered.html", status=HTTPStatus.CONFLICT)
            time.sleep(POLL_SECONDS)


def _finish(fingerprint: bytes, response: HttpResponse) -> None:
    claimed = Submission.objects.filter(digest=_digest(fingerprint))
    redirects = "Location" in response or "HX-Redirect" in response
    if redirects or vars(response).get("kept_for_repeats"):
        claimed.update(response=_cipher(fingerprint).encrypt(_pack(response)))
        Submission.objects.filter(received_at__lt=timezone.now() - KEPT_FOR).delete()
    else:
        claimed.delete()


def _fingerprint(request: HttpRequest) -> bytes:
    """Only the browser that holds the page can make it again, since the form's key is stored nowhere."""
    values = sorted(pair for pair in request.POST.lists() if pair[0] != "csrfmiddlewaretoken")
    parts = json.dumps([request.user.pk, request.get_full_path(), values])
    mac = salted_hmac("jadwal.submission", parts, algorithm="sha256")
    for _name, files in request.FILES.lists():
        for file in files:
            for chunk in file.chunks():
                mac.update(chunk)
            file.seek(0)
    return mac.digest()


def _digest(fingerprint: bytes) -> str:
    return hashlib.sha256(fingerprint).hexdigest()


def _pack(response: HttpResponse) -> bytes:
    cookies = [morsel.OutputString() for morsel in response.cookies.values()]
    head = json.dumps([response.status_code, dict(response.headers), cookies])
    return zlib.compress(head.encode() + b"\n" + response.content)


def _unpack(packed: bytes) -> HttpResponse:
    head, _, content = zlib.decompress(packed).partition(b"\n")
    status, headers, cookies = json.loads(head)
    if "Location" in headers:
        response: HttpResponse = HttpResponseRedirect(headers["Location"], status=status, headers=headers)
    else:
        response = HttpResponse(content, status=status, headers=headers)
    for cookie in cookies:
        response.cookies.load(cookie)
    return response


def _cipher(fingerprint: bytes) -> Fernet:
    """A response may hold a link or a token, and a copy of the database must open nothing."""
    return Fernet(urlsafe_b64encode(fingerprint))
