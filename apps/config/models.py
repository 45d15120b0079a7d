from django.db import models


class Heartbeat(models.Model):
    """When a worker process last showed that it is alive."""

    host = models.CharField(max_length=255)
    process = models.PositiveIntegerField()
    seen_at = models.DateTimeField()
    lacks_search = models.BooleanField(default=False)  # it could not compile the local search

    def __str__(self) -> str:
        return f"{self.host}, process {self.process}"
