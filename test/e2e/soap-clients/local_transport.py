from urllib.parse import urlparse

from zeep.transports import Transport


class LocalTransport(Transport):
    """Reads local files and talks to one server. WSDLs name other addresses, and those are refused."""

    def __init__(self, server_url=None):
        super().__init__(timeout=30, operation_timeout=30)
        self.server = server_url and urlparse(server_url)[:2]
        self.session.trust_env = False
        self.session.max_redirects = 0

    def check(self, url):
        if urlparse(url)[:2] != self.server:
            raise OSError(f"{url} is not on the mock")

    def _load_remote_data(self, url):
        self.check(url)
        return super()._load_remote_data(url)

    def post(self, address, message, headers):
        self.check(address)
        return super().post(address, message, headers)

    def get(self, address, params, headers):
        self.check(address)
        return super().get(address, params, headers)
