"""Prints each line of an event stream as it comes, and leaves after the number of lines given."""
import itertools
import sys

import requests

url, count = sys.argv[1:]
session = requests.Session()
session.trust_env = False
with session.get(url, stream=True, timeout=60) as response:
    lines = filter(None, response.iter_lines(chunk_size=None, decode_unicode=True))
    for line in itertools.islice(lines, int(count)):
        print(line)
