from django.contrib.auth.models import User
from django.urls import include, path
from drf_spectacular.views import SpectacularJSONAPIView
from rest_framework import filters, generics, pagination, permissions, routers, serializers, viewsets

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


class UserSerializer(serializers.ModelSerializer):
    class Meta:
        model = User
        fields = ["username"]


class Pets(viewsets.ModelViewSet):
    queryset = Pet.objects.order_by("id")
    serializer_class = PetSerializer
    filter_backends = [filters.SearchFilter, filters.OrderingFilter]
    search_fields = ["name"]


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


class Me(generics.RetrieveAPIView):
    serializer_class = UserSerializer
    permission_classes = [permissions.IsAuthenticated]

    def get_object(self):
        return self.request.user


router = routers.SimpleRouter()
router.register("pets", Pets)
router.register("photos", Photos)

urlpatterns = [
    path("api/", include(router.urls)),
    path("api/offsets/", PetsByOffset.as_view()),
    path("api/cursors/", PetsByCursor.as_view()),
    path("api/me/", Me.as_view()),
    path("openapi.json", SpectacularJSONAPIView.as_view()),
]
