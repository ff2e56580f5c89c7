"""Django's settings. Importing them writes nothing."""

import locale
from typing import Any

import dj_database_url
import tzlocal

from cutapp import environment, i18n, paths

_environment = environment.read()
MODE = _environment.mode
URL = _environment.url
HTTPS = _environment.https

DEBUG = False
SECRET_KEY = _environment.secret_key or paths.noted("secret-key")
ALLOWED_HOSTS = _environment.allowed_hosts
CSRF_TRUSTED_ORIGINS = [URL] if URL else []
CSRF_COOKIE_SECURE = SESSION_COOKIE_SECURE = LANGUAGE_COOKIE_SECURE = SECURE_SSL_REDIRECT = HTTPS
SECURE_REDIRECT_EXEMPT = ["^health$"]
SECURE_HSTS_SECONDS = 365 * 86_400 if HTTPS else 0
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = HTTPS and MODE == environment.PUBLIC

INSTALLED_APPS = [
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django_htmx",
    "django_tasks",
    "django_tasks_db",
    "cutapp.workshop",
    "cutapp.web",
]
MIDDLEWARE = [
    "cutapp.web.middleware.stop_proxy_loop",
    "django.middleware.security.SecurityMiddleware",
    "django.middleware.gzip.GZipMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "cutapp.web.middleware.protect",
    "django.middleware.locale.LocaleMiddleware",
    "cutapp.web.middleware.speak_language",
    "cutapp.web.middleware.show_in_shop_style",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "cutapp.web.gate.Gate",
    "cutapp.web.load.Load",
]
ROOT_URLCONF = "cutapp.urls"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [paths.ASSETS / "templates"],
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.messages.context_processors.messages",
            ],
            "builtins": ["django.templatetags.i18n", "django.templatetags.static"],
        },
    }
]
MESSAGE_STORAGE = "django.contrib.messages.storage.cookie.CookieStorage"

DATABASES: dict[str, Any] = {
    "default": {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": paths.database_file(),
        "OPTIONS": {
            "transaction_mode": "IMMEDIATE",
            "timeout": 20,
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
        },
    }
}
if _environment.database_url:
    DATABASES["default"] = dj_database_url.parse(
        _environment.database_url, conn_max_age=60, conn_health_checks=True
    )
    DATABASES["default"].setdefault("OPTIONS", {}).setdefault("connect_timeout", 5)
TASKS = {"default": {"BACKEND": "django_tasks_db.DatabaseBackend"}}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

# A list of 1 MB can be three times that in a form, and a longer one still deserves a proper
# message.
DATA_UPLOAD_MAX_MEMORY_SIZE = 12 * 1024 * 1024

LANGUAGE_CODE = "en"
LANGUAGES = list(i18n.LANGUAGES.items())
LANGUAGE_COOKIE_AGE = 400 * 86_400
LANGUAGE_COOKIE_SAMESITE = "Lax"
LOCALE_PATHS = [i18n.LOCALE_FOLDER]
# Or gettext would take "en" for en_US, and give everyone the American catalogue.
locale.locale_alias.pop("en", None)
try:
    TIME_ZONE = tzlocal.get_localzone_name() or "UTC"
except (LookupError, ValueError):
    TIME_ZONE = "UTC"
USE_TZ = True

STATIC_URL = "/static/"
STATICFILES_DIRS = [paths.ASSETS / "static"]
WHITENOISE_USE_FINDERS = True

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "no_secrets": {"()": "cutapp.logs.SecretHidingFormatter", "fmt": "%(asctime)s %(message)s"}
    },
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "no_secrets"}},
    "root": {"handlers": ["console"], "level": "ERROR"},
    "loggers": {"django": {"level": "ERROR", "handlers": []}},
}
