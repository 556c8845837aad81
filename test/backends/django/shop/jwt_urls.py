from django.urls import include, path
from rest_framework_simplejwt import views

urlpatterns = [
    path("", include("shop.urls")),
    path("api/token/", views.TokenObtainPairView.as_view()),
    path("api/token/refresh/", views.TokenRefreshView.as_view()),
    path("api/token/blacklist/", views.TokenBlacklistView.as_view()),
]
