from django.urls import include, path
from rest_framework.authtoken.views import obtain_auth_token

urlpatterns = [
    path("", include("shop.urls")),
    path("api/token/", obtain_auth_token),
]
