import static org.mockserver.mock.OpenAPIExpectation.openAPIExpectation;
import static org.mockserver.model.OpenAPIDefinition.openAPI;
import static org.mockserver.model.HttpOverrideForwardedRequest.forwardOverriddenRequest;
import static org.mockserver.model.HttpRequest.request;
import static org.mockserver.model.HttpRequestModifier.requestModifier;
import static org.mockserver.model.HttpResponse.response;
import static org.mockserver.model.HttpResponseModifier.responseModifier;
import static org.mockserver.model.HttpTemplate.TemplateType.*;
import static org.mockserver.model.HttpTemplate.template;
import static org.mockserver.model.Header.header;
import static org.mockserver.model.JsonBody.json;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import org.mockserver.client.MockServerClient;
import org.mockserver.verify.VerificationTimes;

/** Drives the server at the first port with MockServer's Java client, and prints what its calls get. */
public class JavaClient {
  static final HttpClient HTTP = HttpClient.newHttpClient();
  static int port;

  static void call(String path) throws Exception {
    var request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
        .header("Content-Type", "application/json")
        .POST(HttpRequest.BodyPublishers.ofString("{\"item\":\"tea\"}"));
    var response = HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
    var added = response.headers().firstValue("x-added").map(value -> " +" + value).orElse("");
    System.out.println("> " + path + " " + response.statusCode() + " " + response.body().replaceAll("\\s+", " ") + added);
  }

  public static void main(String[] args) throws Exception {
    port = Integer.parseInt(args[0]);
    var target = "127.0.0.1:" + args[1];
    var client = new MockServerClient("127.0.0.1", port);
    var secure = new MockServerClient("127.0.0.1", port).withSecure(true);

    secure.when(request("/mustache")).respond(template(MUSTACHE,
        "{ 'body': '{{#jsonPath}}$.item{{/jsonPath}}{{jsonPathResult}}' }"));
    client.when(request("/velocity")).respond(template(VELOCITY, "{ 'statusCode': 202, 'body': '$request.method' }"));
    client.when(request("/javascript")).respond(template(JAVASCRIPT, "return { body: JSON.parse(request.body).item };"));
    client.when(request("/forward-template")).forward(template(VELOCITY,
        "{ 'path': '/from$request.path', 'headers': { 'Host': ['" + target + "'] } }"));
    client.when(request("/override/.*")).forward(forwardOverriddenRequest(
        request().withHeader("Host", target),
        requestModifier().withPath("^/override/(.+)$", "/$1"),
        response().withStatusCode(201),
        responseModifier().withHeaders(List.of(header("x-added", "1")), List.of(), List.of())));
    secure.when(request("/callback")).respond(request -> response().withBody(json(request.getBodyAsString())));
    client.when(request("/throws")).respond(request -> { throw new IllegalStateException("no tea"); });
    client.when(request("/forward-callback")).forward(
        request -> request.withPath("/asked").replaceHeader(header("Host", target)),
        (request, response) -> response.withHeader("x-added", request.getPath().getValue()));

    for (var path : List.of("/mustache", "/velocity", "/javascript", "/forward-template", "/override/a",
        "/callback", "/throws", "/forward-callback")) call(path);

    client.verify(request("/callback").withBody(json("{\"item\":\"tea\"}")), VerificationTimes.once());
    System.out.println("> active " + client.retrieveActiveExpectations(request()).length);
    System.out.println("> recorded " + client.retrieveRecordedRequestsAndResponses(request()).length);
    client.reset();
    call("/callback");

    var spec = "openapi: 3.0.0\ninfo: { title: Shop, version: '1' }\npaths:\n  /orders:\n    post:\n"
        + "      operationId: order\n      responses:\n"
        + "        '201': { description: made, content: { application/json: { example: { id: 7 } } } }\n";
    client.upsert(openAPIExpectation(spec));
    call("/orders");
    client.verify(openAPI(spec, "order"), VerificationTimes.once());
    System.exit(0);
  }
}
