"""Settings, all read from the environment. docs/settings.md lists them."""

from datetime import timedelta
from pathlib import Path
from typing import Any

import django_stubs_ext
from django.http.request import split_domain_port

from alertplan import channel_settings, environment

django_stubs_ext.monkeypatch()

PACKAGE_DIR = Path(__file__).resolve().parent

# Only `alertplan demo` sets these two. SPEED is how many times faster than the clock deadlines run.
DEMO = environment.text("ALERTPLAN_DEMO") == "1"
SPEED = float(environment.text("ALERTPLAN_SPEED", "1")) if DEMO else 1.0

DATA_DIR = environment.data_folder("alertplan-demo" if DEMO else "alertplan")
SECRET_KEY = environment.secret_key(DATA_DIR)
DEBUG = False

_site = environment.base_url()
_host, _ = split_domain_port(_site.netloc)
BASE_URL = _site.geturl()
ALLOWED_HOSTS = [_host, "127.0.0.1", "localhost", "[::1]"]
CSRF_TRUSTED_ORIGINS = [BASE_URL]
CSRF_COOKIE_SECURE = SESSION_COOKIE_SECURE = _site.scheme == "https"
if _site.scheme == "https":
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_HSTS_SECONDS = 180 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = True
    # Plain HTTP ends at the proxy, which redirects it. And only a whole domain can be preloaded,
    # which is for its owner to decide.
    SILENCED_SYSTEM_CHECKS = ["security.W008", "security.W021"]

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "axes",
    "django_htmx",
    "django_otp.plugins.otp_static",
    "django_otp.plugins.otp_totp",
    "drf_spectacular",
    "leaflet",  # for its static files only
    "rest_framework",
    "alertplan",
    "alertplan.centres",
    "alertplan.maps",
    "alertplan.tables",
    "rivers",
    "rivers.gauges",
    "rivers.substances",
    "forms_templates",
    "messaging",
    "messaging.advice",
    "messaging.delivery",
    "messaging.directory",
    "messaging.finding",
    "messaging.pages",
    "messaging.lists",
    "messaging.system",
    "messaging.inbound",
    "messaging.filing",
    "messaging.fallback",
    "messaging.measurements",
    "messaging.statistics",
    "messaging.exercises",
    "messaging.debriefing",
    "civil_protection.public_warning",
    "civil_protection.wide_area",
]
if DEMO:
    INSTALLED_APPS.append("demo")

PLAN_LOADER = "forms_templates.plan_loading.load_shipped_plans"
ERASERS = [
    "civil_protection.public_warning.erasing.erase_before",
    "civil_protection.wide_area.erasing.erase_before",
]
CHANNEL_CHECK = "messaging.delivery.channels.is_set_up"

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "alertplan.request_size.refuse_huge_requests",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "alertplan.shell.middleware.SignInRequiredMiddleware",
    "alertplan.shell.middleware.centre_time_zone",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "axes.middleware.AxesMiddleware",
]

ROOT_URLCONF = "alertplan.urls"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["alertplan.templatetags.shell"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    }
]

DATABASES = {"default": environment.database(DATA_DIR)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTH_USER_MODEL = "centres.Person"
AUTH_PASSWORD_VALIDATORS = [
    {
        "NAME": "django.contrib.auth.password_validation.MinimumLengthValidator",
        "OPTIONS": {"min_length": 12},
    },
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]
LOGIN_URL = "login"
LOGIN_REDIRECT_URL = "/"
AUTHENTICATION_BACKENDS = ["alertplan.centres.throttle.Backend"]
PROXIES = environment.proxies(default=int(_site.scheme == "https"))
AXES_CLIENT_IP_CALLABLE = "alertplan.centres.throttle.address_of"
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 10
AXES_COOLOFF_TIME = timedelta(minutes=5)
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_RESET_ON_SUCCESS = AXES_DISABLE_ACCESS_LOG = True
AXES_ENABLE_ADMIN = AXES_VERBOSE = False
AXES_SENSITIVE_PARAMETERS = ["username"]  # which may be a password, typed into the wrong field
AXES_LOCKOUT_TEMPLATE = "centres/locked_out.html"
OTP_TOTP_ISSUER = "alertplan"

LANGUAGE_CODE = "en"
LANGUAGES = [
    ("en", "English"),
    ("de", "Deutsch"),
    ("fr", "Français"),
    ("nl", "Nederlands"),
    ("cs", "Čeština"),
]
LOCALE_PATHS = [PACKAGE_DIR / "translations"]
FORMAT_MODULE_PATH = "alertplan.translations"
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
LANGUAGE_COOKIE_SAMESITE = "Lax"
TIME_ZONE = "UTC"

FORM_RENDERER = "alertplan.shell.forms.FormRenderer"
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "img-src": ["'self'", "data:"],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'self'"],
    }
}
TILE_CREDIT = environment.text("ALERTPLAN_TILE_CREDIT")
if TILE_URL := environment.tile_url():
    CONTENT_SECURITY_POLICY["DIRECTIVES"]["img-src"].append("/".join(TILE_URL.split("/")[:3]))

STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["alertplan.centres.tokens.TokenAuthentication"],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_PARSER_CLASSES": ["rest_framework.parsers.JSONParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PAGINATION_CLASS": "alertplan.api_pages.Pages",
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "alertplan.api.explain_error",
    "PAGE_SIZE": 100,
}
SPECTACULAR_SETTINGS = {
    "TITLE": "alertplan",
    "VERSION": "1",
    "OAS_VERSION": "3.1.0",
    "POSTPROCESSING_HOOKS": [
        "drf_spectacular.hooks.postprocess_schema_enums",
        "alertplan.api.describe_errors",
    ],
}

# Uploads are kept in the database, so one backup holds everything and servers share no disk.
MEGABYTE = 1024 * 1024
ATTACHMENTS_MAX_BYTES = 15 * MEGABYTE  # of one message, in all
DATA_UPLOAD_MAX_MEMORY_SIZE = 25 * MEGABYTE  # room for those attachments in base64
DATA_UPLOAD_MAX_NUMBER_FIELDS = 5000
REQUEST_MAX_BYTES = 100 * MEGABYTE  # well above, so that a form can refuse and keep what was typed

EMAIL_BACKEND = environment.mail_backend()
EMAIL_IS_SET_UP = EMAIL_BACKEND != "alertplan.no_mail.EmailBackend"
EMAIL_TIMEOUT = environment.MAIL_TIMEOUT_SECONDS
if _smtp := environment.smtp_server():
    EMAIL_HOST, EMAIL_PORT, EMAIL_TIMEOUT = _smtp["host"], _smtp["port"], _smtp["timeout"]
    EMAIL_HOST_USER, EMAIL_HOST_PASSWORD = _smtp["username"], _smtp["password"]
    EMAIL_USE_TLS, EMAIL_USE_SSL = _smtp["use_tls"], _smtp["use_ssl"]
ANYMAIL = environment.anymail_options()
DEFAULT_FROM_EMAIL = SERVER_EMAIL = environment.from_email(_host)
IMAP = environment.imap_account()
REPLY_ADDRESS = environment.reply_address(DEFAULT_FROM_EMAIL)

# The demo contacts no provider, whatever the shell has set.
TWILIO = {} if DEMO else channel_settings.twilio()
TWILIO_VOICES = channel_settings.twilio_voices()
FAX_GATEWAY = "" if DEMO else channel_settings.fax_gateway(mail_is_set_up=EMAIL_IS_SET_UP)
FAX_GATEWAY_FORMAT = channel_settings.fax_gateway_format()
HYLAFAX_SERVER = "" if DEMO else channel_settings.hylafax_server()
WEBHOOK_ORIGINS = [] if DEMO else channel_settings.webhook_origins()

# With Redis, Celery does the work. Without, and always in the demo, the embedded worker does.
REDIS_URL = "" if DEMO else environment.redis_url()
WORKER_THREADS = 40
STOP_GRACE_SECONDS = 10
SWEEP_SECONDS = 2
CELERY_BEAT_SCHEDULE: dict[str, dict[str, Any]] = {
    "sweep": {
        "task": "messaging.tasks.sweep",
        "schedule": SWEEP_SECONDS,
        "options": {"expires": 30},  # a worker that returns need not catch up on each one
    },
    "directory": {"task": "messaging.directory.tasks.keep_up", "schedule": 60},
    "fallback kits": {"task": "messaging.fallback.tasks.issue_kits", "schedule": 300},
    "exercises": {"task": "messaging.exercises.tasks.keep_time", "schedule": 15},
    "public warnings": {"task": "civil_protection.public_warning.tasks.keep_time", "schedule": 10},
    "wide area": {
        "task": "civil_protection.wide_area.tasks.keep_time",
        "schedule": 5,
        "options": {"expires": 30},
    },
    "tally": {"task": "messaging.statistics.tasks.tally", "schedule": 60},
    "password links": {"task": "alertplan.centres.tasks.mail_links", "schedule": 60},
    "failed sign-ins": {"task": "alertplan.centres.tasks.forget_failed_sign_ins", "schedule": 60},
    "read mailbox": {
        "task": "messaging.inbound.tasks.read_mailbox",
        "schedule": 15,
        "options": {"expires": 15},
    },
    "tell reviewers": {
        "task": "messaging.inbound.tasks.tell_reviewers",
        "schedule": 30,
        "options": {"expires": 30},
    },
}
if PEGELONLINE_URL := environment.pegelonline_url():
    CELERY_BEAT_SCHEDULE["gauges"] = {
        "task": "rivers.gauges.tasks.refresh",
        "schedule": 60,
        "options": {"expires": 60},
    }
METRICS_TOKEN = environment.metrics_token()
if HEARTBEAT_URL := environment.heartbeat_url():
    CELERY_BEAT_SCHEDULE["monitor"] = {
        "task": "messaging.system.tasks.tell_the_monitor",
        "schedule": 60,
        "options": {"expires": 60},
    }
TWIN_ALERT_MINUTES = environment.twin_alert_minutes()
if CAP_FEEDS := environment.cap_feeds():
    CELERY_BEAT_SCHEDULE["CAP feeds"] = {
        "task": "civil_protection.public_warning.tasks.poll_feeds",
        "schedule": 20,
        "options": {"expires": 20},
    }
CELERY_BEAT_SCHEDULER = "celery.beat:Scheduler"  # keeps no file
CELERY_BROKER_URL = REDIS_URL or "memory://"
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
# With Celery's defaults, publishing to a frozen Redis blocks for over 30 seconds.
CELERY_BROKER_TRANSPORT_OPTIONS = {
    "socket_timeout": 1,
    "socket_connect_timeout": 1,
    "max_retries": 0,
}
CELERY_TASK_PUBLISH_RETRY = False
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_POOL = "threads"
CELERY_WORKER_CONCURRENCY = WORKER_THREADS
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"line": {"()": f"alertplan.logs.{environment.log_format().title()}"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "line"}},
    "root": {"handlers": ["stderr"], "level": environment.log_level()},
    "loggers": {
        "django": {"handlers": [], "level": "INFO"},
        # These write lines for every sweep or every PDF.
        "celery": {"level": "WARNING"},
        "axes": {"level": "WARNING"},
        "fontTools": {"level": "ERROR"},
        "twilio": {"level": "WARNING"},
        "urllib3": {"level": "ERROR"},  # would log the path of a webhook
        "weasyprint": {"level": "ERROR"},
    },
}
