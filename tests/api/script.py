"""A caller of the API."""

import json

from django.test import Client


class Script:
    def __init__(self, token=None, under=""):
        self.headers = {"Authorization": f"Bearer {token}"} if token else {}
        self.client = Client(headers=self.headers)
        self.base = f"/api/v1/{under}"

    def send(self, method, path, body=None, **options):
        content = body if isinstance(body, str | bytes) else "" if body is None else json.dumps(body)
        options.setdefault("content_type", "application/json")
        return self.client.generic(method, self.base + path, content, **options)

    def __call__(self, method, path, body=None, status=200):
        response = self.send(method, path, body)
        assert response.status_code == status, response.content
        return response.json() if response.content else None

    def form(self, path, **fields):
        return self.client.post(self.base + path, fields)

    def listed(self, path, field):
        return [row[field] for row in self("GET", path)["results"]]

    def faults(self, method, path, body=None):
        return {one["place"]: one["cause"] for one in self(method, path, body, 400)["faults"]}
