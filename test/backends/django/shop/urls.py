from django.contrib.auth import authenticate, login
from django.urls import include, path
from django.utils.decorators import method_decorator
from django.views.decorators.csrf import csrf_protect, ensure_csrf_cookie
from drf_spectacular.utils import extend_schema
from drf_spectacular.views import SpectacularJSONAPIView
from rest_framework import generics, pagination, routers, serializers, views, viewsets
from rest_framework.response import Response

from .models import Pet, Photo


class PetSerializer(serializers.ModelSerializer):
    class Meta:
        model = Pet
        fields = ["id", "name", "age"]

    def validate_name(self, name):
        if name == "Reserved":
            raise serializers.ValidationError("is reserved")
        return name


class PhotoSerializer(serializers.ModelSerializer):
    size = serializers.IntegerField(source="file.size", read_only=True)

    class Meta:
        model = Photo
        fields = ["id", "caption", "file", "size"]


class SignInSerializer(serializers.Serializer):
    username = serializers.CharField()
    password = serializers.CharField()


class Pets(viewsets.ModelViewSet):
    queryset = Pet.objects.order_by("id")
    serializer_class = PetSerializer


class Photos(viewsets.ModelViewSet):
    queryset = Photo.objects.order_by("id")
    serializer_class = PhotoSerializer


class PetsByOffset(generics.ListAPIView):
    queryset = Pet.objects.order_by("id")
    serializer_class = PetSerializer
    pagination_class = pagination.LimitOffsetPagination


class ById(pagination.CursorPagination):
    ordering = "id"


class PetsByCursor(PetsByOffset):
    pagination_class = ById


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


router = routers.SimpleRouter()
router.register("pets", Pets)
router.register("photos", Photos)

urlpatterns = [
    path("api/", include(router.urls)),
    path("api/offsets/", PetsByOffset.as_view()),
    path("api/cursors/", PetsByCursor.as_view()),
    path("api/session/", Session.as_view()),
    path("openapi.json", SpectacularJSONAPIView.as_view()),
]
