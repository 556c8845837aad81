import os
from datetime import timedelta

import django
from django.conf import settings

from listen import listen

WORKSPACE = os.environ["WORKSPACE"]
ORIGINS = os.environ["APP_ORIGINS"].split()
SIGN_IN = os.environ["SIGN_IN"]

# A project has one way to sign in, so each way runs as a process with a document of its own.
APPS, AUTHENTICATION, PERMISSION = {
    "session": ([], [], "IsAuthenticatedOrReadOnly"),
    "token": (
        ["rest_framework.authtoken"],
        ["rest_framework.authentication.TokenAuthentication"],
        "IsAuthenticated",
    ),
    "jwt": (
        ["rest_framework_simplejwt.token_blacklist"],
        ["rest_framework_simplejwt.authentication.JWTAuthentication"],
        "IsAuthenticated",
    ),
}[SIGN_IN]

settings.configure(
    SECRET_KEY=os.urandom(32).hex(),
    ALLOWED_HOSTS=["127.0.0.1"],
    ROOT_URLCONF=f"shop.{SIGN_IN}_urls",
    INSTALLED_APPS=[
        "django.contrib.auth",
        "django.contrib.contenttypes",
        "django.contrib.sessions",
        "rest_framework",
        *APPS,
        "shop",
    ],
    MIDDLEWARE=[
        "corsheaders.middleware.CorsMiddleware",
        "django.contrib.sessions.middleware.SessionMiddleware",
        "django.middleware.common.CommonMiddleware",
        "django.middleware.csrf.CsrfViewMiddleware",
        "django.contrib.auth.middleware.AuthenticationMiddleware",
    ],
    DATABASES={
        "default": {"ENGINE": "django.db.backends.sqlite3", "NAME": f"{WORKSPACE}/{SIGN_IN}.db"}
    },
    DEFAULT_AUTO_FIELD="django.db.models.AutoField",
    MEDIA_ROOT=f"{WORKSPACE}/media",
    MEDIA_URL="/media/",
    REST_FRAMEWORK={
        "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
        "DEFAULT_AUTHENTICATION_CLASSES": [
            *AUTHENTICATION,
            "rest_framework.authentication.SessionAuthentication",
        ],
        "DEFAULT_PERMISSION_CLASSES": [f"rest_framework.permissions.{PERMISSION}"],
        "DEFAULT_PAGINATION_CLASS": "rest_framework.pagination.PageNumberPagination",
        "PAGE_SIZE": 10,
    },
    SIMPLE_JWT={
        # A test waits for its end.
        "ACCESS_TOKEN_LIFETIME": timedelta(seconds=5),
        "ROTATE_REFRESH_TOKENS": True,
        "BLACKLIST_AFTER_ROTATION": True,
    },
    SPECTACULAR_SETTINGS={
        "COMPONENT_SPLIT_REQUEST": True,
        "SCHEMA_PATH_PREFIX": "/api/",
        "SERVE_INCLUDE_SCHEMA": False,
    },
    CORS_ALLOWED_ORIGINS=ORIGINS,
    CORS_ALLOW_CREDENTIALS=True,
    # Before Django 4 these are hosts, without a scheme.
    CSRF_TRUSTED_ORIGINS=ORIGINS if django.VERSION >= (4,) else [o.split("//")[1] for o in ORIGINS],
)
django.setup()

from django.contrib.auth.models import User
from django.core.asgi import get_asgi_application
from django.core.management import call_command

from shop.models import Pet

call_command("migrate", run_syncdb=True, verbosity=0)
User.objects.create_user("ada", password="test-password")
Pet.objects.bulk_create(Pet(name=f"Pet {id}", age=1) for id in range(1, 26))

listen(
    get_asgi_application(),
    ssl_keyfile=f"{WORKSPACE}/key.pem",
    ssl_certfile=f"{WORKSPACE}/cert.pem",
)
