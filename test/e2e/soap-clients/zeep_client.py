"""Calls one operation with zeep. Reads {url, port, operation, args, headers, addressing} and prints the outcome."""
import json
import sys

from lxml import etree
from zeep import Client
from zeep.exceptions import Fault
from zeep.helpers import serialize_object
from zeep.wsa import WsAddressingPlugin

from local_transport import LocalTransport

call = json.load(sys.stdin)
plugins = [WsAddressingPlugin()] if call.get("addressing") else []
client = Client(call["url"], transport=LocalTransport(call["url"]), plugins=plugins)
service = client.bind(call.get("service"), call["port"]) if "port" in call else client.service
args = call["args"]
try:
    if isinstance(args, dict):
        result = service[call["operation"]](**args, _soapheaders=call.get("headers"))
    else:
        result = service[call["operation"]](args)
    outcome = {"result": serialize_object(result)}
except Fault as fault:
    detail = None if fault.detail is None else etree.tostring(fault.detail).decode()
    outcome = {"fault": {"code": fault.code, "reason": fault.message, "detail": detail}}
print(json.dumps(outcome, default=lambda value: value.hex() if isinstance(value, bytes) else str(value)))
