"""The product's settings, on a data folder that lasts as long as the process."""

import atexit
import os
import tempfile
from contextlib import ExitStack

_data_dir = tempfile.TemporaryDirectory(prefix="jadwal-test-", ignore_cleanup_errors=True)
os.environ["JADWAL_DATA_DIR"] = _data_dir.name
os.environ["LANGUAGE"] = "en"  # the commands would follow the terminal

# Each process of the suite has servers of its own, so no worker takes another test's task.
if os.environ.get("JADWAL_TEST_POSTGRES"):
    from tests.servers import Postgres, Redis

    _servers = ExitStack()
    atexit.register(_servers.close)
    os.environ["DATABASE_URL"] = _servers.enter_context(Postgres()).create_database()
    os.environ["REDIS_URL"] = _servers.enter_context(Redis()).url

from apps.config.settings import *  # noqa: E402, F403
from apps.config.settings import DATA_DIR, DATABASES, TEMPLATES  # noqa: E402

# A file and not memory, so that threads and other processes meet the locks they meet in production.
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3")}
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"

# Most tests run no worker, and every page would say so.
TEMPLATES[0]["OPTIONS"]["context_processors"].remove("apps.config.views.outage")

WHITENOISE_AUTOREFRESH = True  # or each new client would list every static file
MAIL_IS_SET_UP = False
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
