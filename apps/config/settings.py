"""Django's settings. With an empty environment they describe one machine with no other server."""

import os
from datetime import timedelta

from csp.constants import NONE, SELF

from apps.config import environment, folders
from apps.config.logs import keep_useful

APPS_DIR, ASSETS_DIR = folders.APPS_DIR, folders.ASSETS_DIR
DATA_DIR = environment.prepare_data_dir()

DEBUG = environment.read_flag("JADWAL_DEBUG")
SECRET_KEY = environment.read_secret_key(DATA_DIR)
SECRET_KEY_IS_GIVEN = bool(os.environ.get("SECRET_KEY"))
_hosts = environment.read_hosts()
ALLOWED_HOSTS = _hosts or ["localhost", "127.0.0.1", "[::1]"]

# A site that has been given a name is taken to stand behind an HTTPS proxy.
_https = environment.read_flag("JADWAL_HTTPS", default=bool(_hosts))
TRUSTED_PROXIES = environment.read_proxies(default=["127.0.0.1", "::1"] if _https else [])
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = _https
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = _https
SECURE_HSTS_SECONDS = 365 * 24 * 60 * 60 if _https else 0

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "axes",
    "django_htmx",
    "drf_spectacular_sidecar",
    "apps.config",
    "apps.submissions",
    "apps.accounts",
    "apps.catalog",
    "apps.availability",
    "apps.planning",
    "apps.importing",
    "apps.publishing",
    "apps.api",
]

MIDDLEWARE = [
    "csp.middleware.CSPMiddleware",
    "apps.config.middleware.answer_probes",
    "apps.config.middleware.allow_local_http",
    "django.middleware.security.SecurityMiddleware",
    "apps.config.middleware.end_local_http",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "apps.config.languages.LanguageSwitchMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "apps.api.errors.ErrorShapeMiddleware",
    "django.middleware.common.CommonMiddleware",
    "apps.publishing.middleware.PublicPagesMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "apps.accounts.middleware.SignInRequiredMiddleware",
    "apps.submissions.repeats.RepeatedSubmissionMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "axes.middleware.AxesMiddleware",
]

ROOT_URLCONF = "apps.config.urls"
WSGI_APPLICATION = "apps.config.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["apps.submissions.tags"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "apps.config.views.outage",
            ],
        },
    },
]
FORM_RENDERER = "apps.config.forms.FormRenderer"

# An upload or a paste may be 10 MB. With room to spare, one a little larger is refused beside its field.
DATA_UPLOAD_MAX_MEMORY_SIZE = 12 * 1024 * 1024

STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS_DIR / "static"]
WHITENOISE_USE_FINDERS = True  # serves files where they lie, so there is no collectstatic step

DATABASES = {"default": environment.read_database(DATA_DIR)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

CELERY_BROKER_URL = environment.read_broker_url(DATA_DIR)
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_TASK_IGNORE_RESULT = True  # results are database rows
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
# Tasks are long: leave waiting ones for a free worker. Only Redis can, and `jadwal serve` has one worker.
CELERY_WORKER_DISABLE_PREFETCH = CELERY_BROKER_URL.startswith("redis")
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
CELERY_BROKER_CONNECTION_MAX_RETRIES = None  # a worker waits for its broker however long that takes
CELERY_BROKER_CHANNEL_ERROR_RETRY = True
# No solve then outlasts Redis's visibility timeout. `tend_runs` does the retrying.
CELERY_TASK_ACKS_LATE = False
# This cancels only tasks that acknowledge late, so none of ours. Unset, Celery warns at each reconnection.
CELERY_WORKER_CANCEL_LONG_RUNNING_TASKS_ON_CONNECTION_LOSS = True

LOST_AFTER_SECONDS = environment.read_count("JADWAL_LOST_AFTER_SECONDS", 20)
SOLVER_MEMORY_MB = environment.read_count("JADWAL_SOLVER_MEMORY_MB", 4096)

_mail = environment.read_mail()
MAIL_IS_SET_UP = bool(_mail)
if MAIL_IS_SET_UP:
    EMAIL_HOST, EMAIL_PORT = _mail["host"], _mail["port"]
    EMAIL_HOST_USER, EMAIL_HOST_PASSWORD = _mail["user"], _mail["password"]
    EMAIL_USE_TLS, EMAIL_USE_SSL = _mail["scheme"] == "smtp+tls", _mail["scheme"] == "smtp+ssl"
    DEFAULT_FROM_EMAIL = _mail["sender"]
EMAIL_TIMEOUT = 15

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "django.contrib.auth.backends.ModelBackend",
]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ["UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword"]
]
LOGIN_URL = "accounts:sign-in"
LOGIN_REDIRECT_URL = "home"
LOGOUT_REDIRECT_URL = "accounts:sign-in"

# A campus shares one address, so a lock on the address alone would shut everyone out.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False  # or trying again would keep the owner out
AXES_USERNAME_CALLABLE = "apps.accounts.forms.read_attempted_email"
AXES_LOCKOUT_TEMPLATE = "accounts/locked_out.html"
AXES_DISABLE_ACCESS_LOG = True  # it would store the address of a sign-in link

# Cookies ignore the port, so the default names would collide with other sites on localhost.
SESSION_COOKIE_NAME = "jadwal_session"
# A path may hold a personal link. With "no-referrer", forms would fail the check of their origin.
SECURE_REFERRER_POLICY = "strict-origin"
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        "img-src": [SELF, "data:"],
        "object-src": [NONE],
        "base-uri": [NONE],
        "form-action": [SELF],
        "frame-ancestors": [NONE],
    },
}

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["apps.api.reading.TokenAuthentication"],  # it refuses all others
    "DEFAULT_PERMISSION_CLASSES": [],
    "DEFAULT_PARSER_CLASSES": ["apps.api.reading.JSONParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "apps.api.reading.AnyAccept",
    "DEFAULT_PAGINATION_CLASS": "apps.api.listing.Pages",
    "DEFAULT_FILTER_BACKENDS": [
        "django_filters.rest_framework.DjangoFilterBackend",
        "rest_framework.filters.SearchFilter",
    ],
    "DEFAULT_SCHEMA_CLASS": "apps.api.describing.RouteSchema",
    "EXCEPTION_HANDLER": "apps.api.errors.handle_exception",
    "COERCE_DECIMAL_TO_STRING": False,
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Jadwal",
    "VERSION": "1",
    "DESCRIPTION": "Releases need no token. For the rest, make one under API tokens in your account's menu.",
    "COMPONENT_SPLIT_REQUEST": True,
    "POSTPROCESSING_HOOKS": ["apps.api.describing.add_engine_schemas"],
}
# A campus shares one address. "new_document" counts the PDFs and workbooks that are not in the cache yet.
API_REQUESTS_A_MINUTE = {"address": 30_000, "token": 6_000, "new_document": 300}

USE_I18N = True
LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("id", "Bahasa Indonesia")]  # each by its own name
LANGUAGE_COOKIE_NAME = "jadwal_language"
LANGUAGE_COOKIE_AGE = 365 * 24 * 60 * 60
LOCALE_PATHS = [ASSETS_DIR / "locale"]
USE_TZ = True
TIME_ZONE = environment.read_time_zone()

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "plain": {
            "class": "apps.accounts.tokens.TokenHidingFormatter",
            "format": "%(asctime)s %(levelname)s %(name)s: %(message)s",
        },
    },
    "handlers": {
        "stderr": {"class": "logging.StreamHandler", "formatter": "plain", "filters": [keep_useful]}
    },
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "apps": {"level": "INFO"},
        "django": {"handlers": [], "level": "WARNING"},
        "django.server": {"handlers": [], "level": "INFO", "propagate": True},
        "waitress.queue": {"level": "ERROR"},
    },
}
