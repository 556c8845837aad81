from django.db import models


class Pet(models.Model):
    name = models.CharField(max_length=30)
    age = models.PositiveIntegerField(null=True, blank=True)


class Photo(models.Model):
    caption = models.CharField(max_length=30)
    file = models.FileField()
