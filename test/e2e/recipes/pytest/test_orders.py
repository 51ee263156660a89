"""Your application would take `space.url` as its base URL. These tests make its calls themselves."""
from urllib.error import HTTPError
from urllib.request import urlopen

import pytest


@pytest.mark.parametrize("run", range(20))
def test_an_order_is_paid_once(space, run):
    assert urlopen(f"{space.url}/orders/7").read() == b"unpaid"
    urlopen(f"{space.url}/orders/7/payment", data=b"")
    assert urlopen(f"{space.url}/orders/7").read() == b"paid"

    space.verify(mock="pay", times=1)
    space.verify(matched=False, times=0)


@pytest.mark.parametrize("status", range(500, 505))
def test_the_service_is_down(space, status):
    space.add_mock(path="/orders/7", statusCode=status)

    with pytest.raises(HTTPError) as failure:
        urlopen(f"{space.url}/orders/7")

    assert failure.value.code == status
