<?php
// Calls one operation with SoapClient. Reads {url, operation, args, version, header} and prints the outcome.
$call = json_decode(stream_get_contents(STDIN));
$origin = preg_replace('~^(\w+://[^/]+/).*~', '$1', $call->url);

function onTheMock(string $url): string
{
    return str_starts_with($url, $GLOBALS['origin']) ? $url : throw new Exception("$url is not on the mock");
}

libxml_set_external_entity_loader(fn ($public, $url) => fopen(onTheMock($url), 'r'));

class LocalClient extends SoapClient
{
    public function __doRequest(string $request, string $location, string $action, int $version, bool $oneWay = false, ?string $uriParserClass = null): ?string
    {
        return parent::__doRequest($request, onTheMock($location), $action, $version, $oneWay);
    }
}

$client = new LocalClient($call->url, [
    'cache_wsdl' => WSDL_CACHE_NONE,
    'soap_version' => ($call->version ?? '1.1') === '1.2' ? SOAP_1_2 : SOAP_1_1,
]);
$header = isset($call->header) ? new SoapHeader(...$call->header) : null;
try {
    $result = $client->__soapCall($call->operation, $call->args, null, $header, $headers);
    echo json_encode(['result' => $result, 'headers' => $headers]);
} catch (SoapFault $fault) {
    echo json_encode(['fault' => ['code' => $fault->faultcode, 'reason' => $fault->getMessage(), 'detail' => $fault->detail ?? null]]);
}
