import static com.github.tomakehurst.wiremock.client.WireMock.*;

import com.github.tomakehurst.wiremock.client.VerificationException;
import com.github.tomakehurst.wiremock.common.ClientError;
import com.github.tomakehurst.wiremock.common.Metadata;
import com.github.tomakehurst.wiremock.stubbing.StubImport;
import com.github.tomakehurst.wiremock.stubbing.StubMapping;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;

/** Drives each server whose port is given with WireMock's own client, and prints a line of what it saw. */
public class Client {
  static final HttpClient http = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  static int port;

  static void see(Object value) {
    System.out.print(value + "|");
  }

  static void call(String path, String body) throws Exception {
    var request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
        .header("Content-Type", "application/json")
        .POST(HttpRequest.BodyPublishers.ofString(body));
    int before = getAllServeEvents().size();
    var response = http.send(request.build(), HttpResponse.BodyHandlers.ofString());
    see(response.statusCode() == 404 ? 404 : response.body());
    // WireMock notes a call only after it has answered.
    for (int tries = 0; tries < 100 && getAllServeEvents().size() == before; tries++) Thread.sleep(20);
  }

  static void drive() throws Exception {
    configureFor("127.0.0.1", port);
    removeAllMappings();
    resetAllRequests();
    StubMapping order = stubFor(post(urlPathTemplate("/orders/{id}"))
        .withPathParam("id", matching("\\d+"))
        .withHeader("Content-Type", containing("json"))
        .withRequestBody(matchingJsonPath("$.n", equalTo("1")).or(equalToJson("[]", true, true)))
        .withMetadata(Metadata.metadata().attr("team", "a"))
        .willReturn(ok("order {{request.path.id}}").withTransformers("response-template")));
    stubFor(post("/steps").inScenario("s").whenScenarioStateIs("Started").willSetStateTo("b").willReturn(ok("a")));
    stubFor(post("/steps").inScenario("s").whenScenarioStateIs("b").willReturn(okJson("2").withUniformRandomDelay(1, 2)));
    call("/orders/7", "{\"n\":1}");
    call("/orders/7", "{\"n\":2}");
    call("/steps", "");
    see(getAllScenarios().get(0).getState());
    call("/steps", "");
    resetScenario("s");
    see(getAllScenarios().get(0).getState());

    verify(2, postRequestedFor(urlEqualTo("/orders/7")));
    verify(postRequestedFor(anyUrl()).withRequestBody(equalToJson("{\"n\":2}")));
    try {
      verify(putRequestedFor(urlEqualTo("/steps")));
    } catch (VerificationException failure) {
      see(failure.getMessage().replaceAll("\\s+", " "));
    }
    see(findAll(postRequestedFor(urlPathMatching("/orders/.*"))).get(1).getBodyAsString());
    see(findUnmatchedRequests().size());
    see(findNearMissesForAllUnmatched().get(0).getStubMapping().getId().equals(order.getId()));
    var event = getAllServeEvents().get(3);
    see(event.getWasMatched() + " " + event.getResponse().getBodyAsString() + " " + getAllServeEvents().get(2).getWasMatched());
    removeServeEvent(event.getId());
    see(removeServeEvents(postRequestedFor(urlEqualTo("/steps"))).size());

    editStub(post("/edited").withId(order.getId()).withMetadata(order.getMetadata()).willReturn(ok("edited")));
    see(getSingleStubMapping(order.getId()).getResponse().getBody());
    see(findStubsByMetadata(matchingJsonPath("$.team")).size());
    removeStub(order);
    importStubs(StubImport.stubImport().stub(post("/imported").willReturn(ok("imported"))).build());
    setGlobalFixedDelay(1);
    see(getSettings().getFixedDelay());
    call("/imported", "");
    see(listAllStubMappings().getMappings().size());
    try {
      setScenarioState("s", "none");
    } catch (ClientError refusal) {
      see(refusal.getErrors().first().getTitle());
    }
    System.out.println();
  }

  public static void main(String[] ports) throws Exception {
    for (String each : ports) {
      port = Integer.parseInt(each);
      drive();
    }
  }
}
