from django.db import models


class Submission(models.Model):
    """A form that was sent, and the response to send again if it comes a second time: see `repeats`."""

    digest = models.CharField(max_length=64, unique=True)
    received_at = models.DateTimeField(auto_now_add=True, db_index=True)
    response = models.BinaryField(null=True)  # encrypted, and empty while the first request is under way

    def __str__(self) -> str:
        return self.digest
