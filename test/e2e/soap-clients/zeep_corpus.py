"""With a file: prints whether zeep loads it offline. With a URL: calls every operation, and parses each reply."""
import json
import logging
import sys
import warnings

from lxml import etree
from zeep import Client
from zeep.wsdl.bindings.soap import SoapBinding

from local_transport import LocalTransport

warnings.simplefilter("ignore")
logging.disable(logging.CRITICAL)


def operations_of(client):
    for service in client.wsdl.services.values():
        for port in service.ports.values():
            if isinstance(port.binding, SoapBinding):
                for operation in port.binding.all().values():
                    yield port, operation


def call(client, port, operation, body):
    """Arguments cannot be guessed for any WSDL, so the request's Body is given; all else is zeep's."""
    namespace = port.binding.nsmap["soap-env"]
    envelope = etree.fromstring(f'<e:Envelope xmlns:e="{namespace}"><e:Body>{body}</e:Body></e:Envelope>')
    action = operation.soapaction or ""
    if namespace.endswith("soap-envelope"):
        headers = {"Content-Type": f'application/soap+xml; action="{action}"'}
    else:
        headers = {"Content-Type": "text/xml", "SOAPAction": f'"{action}"'}
    response = client.transport.post_xml(port.binding_options["address"], envelope, headers)
    if response.status_code not in (200, 202):
        raise OSError(f"{response.status_code} {response.text}")
    port.binding.process_reply(client, operation, response)


def check(job):
    client = Client(job["location"], transport=LocalTransport(job.get("server")))
    outcome = {"parsed": 0, "failures": []}
    for port, operation in operations_of(client) if "server" in job else []:
        try:
            call(client, port, operation, job["requests"][f"{port.name} {operation.name}"])
            outcome["parsed"] += 1
        except Exception as error:
            outcome["failures"].append(f"{port.name} {operation.name}: {error!r}")
    return outcome


for line in sys.stdin:
    try:
        print(json.dumps(check(json.loads(line))), flush=True)
    except Exception as error:
        print(json.dumps({"error": repr(error)}), flush=True)
