import static org.junit.jupiter.api.Assertions.assertEquals;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Your application would take {@code space.url()} as its base URL. These tests make its calls themselves. */
class OrdersTest {
  private static final HttpClient HTTP = HttpClient.newHttpClient();

  @RegisterExtension final MockwrightSpace space = new MockwrightSpace();

  @RepeatedTest(20)
  void anOrderIsPaidOnce() throws Exception {
    assertEquals("unpaid", call("GET", "/orders/7").body());
    call("POST", "/orders/7/payment");
    assertEquals("paid", call("GET", "/orders/7").body());

    space.verify("{ \"mock\": \"pay\", \"times\": 1 }");
    space.verify("{ \"matched\": false, \"times\": 0 }");
  }

  @ParameterizedTest
  @ValueSource(ints = {500, 501, 502, 503, 504})
  void theServiceIsDown(int status) throws Exception {
    space.addMock("{ \"path\": \"/orders/7\", \"statusCode\": " + status + " }");

    assertEquals(status, call("GET", "/orders/7").statusCode());
  }

  private HttpResponse<String> call(String method, String path) throws Exception {
    var request = HttpRequest.newBuilder(URI.create(space.url() + path));
    return HTTP.send(request.method(method, BodyPublishers.noBody()).build(), BodyHandlers.ofString());
  }
}
