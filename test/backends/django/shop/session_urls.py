from django.contrib.auth import authenticate, login
from django.urls import include, path
from django.utils.decorators import method_decorator
from django.views.decorators.csrf import csrf_protect, ensure_csrf_cookie
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, views
from rest_framework.response import Response


class SignInSerializer(serializers.Serializer):
    username = serializers.CharField()
    password = serializers.CharField()


class Session(views.APIView):
    permission_classes = []

    @extend_schema(operation_id="startSession", responses={204: None})
    @method_decorator(ensure_csrf_cookie)
    def get(self, request):
        return Response(status=204)

    @extend_schema(operation_id="signIn", request=SignInSerializer, responses={204: None})
    @method_decorator(csrf_protect)
    def post(self, request):
        user = authenticate(username=request.data["username"], password=request.data["password"])
        if not user:
            raise serializers.ValidationError("Wrong name or password")
        login(request, user)
        return Response(status=204)


urlpatterns = [
    path("", include("shop.urls")),
    path("api/session/", Session.as_view()),
]
