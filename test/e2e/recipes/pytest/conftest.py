"""Gives each test a Mockwright space of its own. Needs only the standard library."""
import json
import os
from urllib.error import HTTPError
from urllib.request import Request, urlopen

import pytest

CONTROL_URL = os.environ.get("MOCKWRIGHT_CONTROL_URL", "http://127.0.0.1:9999")
TOKEN = os.environ.get("MOCKWRIGHT_TOKEN")


def control(method, url, body=None):
    __tracebackhide__ = True
    request = Request(url, method=method, data=None if body is None else json.dumps(body).encode())
    request.add_header("Content-Type", "application/json")
    if TOKEN:
        request.add_header("Authorization", f"Bearer {TOKEN}")
    try:
        with urlopen(request, timeout=60) as response:
            return json.load(response)
    except HTTPError as error:
        raise AssertionError(json.load(error)["detail"]) from None


class Space:
    def __init__(self, name):
        made = control("POST", f"{CONTROL_URL}/api/spaces", {"name": name})
        self.id, self.url, self.control_url = made["id"], made["url"], made["controlUrl"]

    def add_mock(self, **mock):
        control("POST", f"{self.control_url}/api/mocks", mock)

    def verify(self, **verification):
        control("POST", f"{self.control_url}/api/verify", verification)

    def close(self):
        control("DELETE", f"{CONTROL_URL}/api/spaces/{self.id}")


@pytest.fixture
def space(request):
    space = Space(request.node.name)
    yield space
    space.close()
