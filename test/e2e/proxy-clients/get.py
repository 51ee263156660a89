"""Prints the body of each URL. The proxy and the authority come from the environment."""
import sys

import requests

for url in sys.argv[1:]:
    print(requests.get(url, timeout=60).text)
