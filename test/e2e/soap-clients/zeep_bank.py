"""Uses the example bank with zeep, and prints what it saw. Takes the WSDL's URL and the URL to notify."""
import json
import sys
from decimal import Decimal

from zeep import Client
from zeep.exceptions import Fault
from zeep.wsse.username import UsernameToken

from local_transport import LocalTransport

url, notify_url = sys.argv[1:]


def log_in(name, password, **options):
    return Client(url, transport=LocalTransport(url), wsse=UsernameToken(name, password, **options)).service


def fault_of(operation, **arguments):
    try:
        operation(**arguments)
    except Fault as fault:
        return fault.code if fault.detail is None else [fault.detail[0].tag, fault.detail[0][0].text]


ann = log_in("ann", "ann-secret", use_digest=True)
ann.Transfer(to="0003", amount=Decimal("0.10"), notifyUrl=notify_url)
ann.Transfer(to="0003", amount=Decimal("0.20"))
ann.Transfer(to="0002", amount=Decimal("30"))

pages, offset = [], 0
while offset is not None and len(pages) < 5:
    page = ann.ListTransfers(offset=offset, limit=2)
    pages.append([str(transfer.amount) for transfer in page.transfer])
    offset = page.nextOffset

zoe = log_in("zoe", "zoe-secret").GetBalance()
print(json.dumps({
    "pages": pages,
    "zoe": [zoe.account, zoe.owner, str(zoe.balance)],
    "tooMuch": fault_of(ann.Transfer, to="0002", amount=Decimal("69.71")),
    "nobody": fault_of(ann.Transfer, to="0009", amount=1),
    "wrongLogin": fault_of(log_in("ann", "bob-secret", use_digest=True).GetBalance),
    "branch": ann.GetBranch().city,
}))
