import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.regex.Pattern;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Gives each test a Mockwright space of its own. Register it in a field that is not static. */
public class MockwrightSpace implements BeforeEachCallback, AfterEachCallback {
  private static final String CONTROL_URL =
      System.getenv().getOrDefault("MOCKWRIGHT_CONTROL_URL", "http://127.0.0.1:9999");
  private static final String TOKEN = System.getenv("MOCKWRIGHT_TOKEN");
  private static final HttpClient HTTP = HttpClient.newHttpClient();

  private String space;

  @Override
  public void beforeEach(ExtensionContext context) throws Exception {
    space = control("POST", CONTROL_URL + "/api/spaces", "{}");
  }

  @Override
  public void afterEach(ExtensionContext context) throws Exception {
    if (space != null) control("DELETE", CONTROL_URL + "/api/spaces/" + field("id"), "");
  }

  public String url() {
    return field("url");
  }

  public void addMock(String json) throws IOException, InterruptedException {
    control("POST", field("controlUrl") + "/api/mocks", json);
  }

  public void verify(String json) throws IOException, InterruptedException {
    control("POST", field("controlUrl") + "/api/verify", json);
  }

  /** The JDK has no JSON parser, and these values hold nothing that JSON escapes. */
  private String field(String name) {
    var pattern = Pattern.compile("\"" + name + "\":\\s*\"([^\"]+)\"");
    return pattern.matcher(space).results().findFirst().orElseThrow().group(1);
  }

  private static String control(String method, String url, String json)
      throws IOException, InterruptedException {
    var request =
        HttpRequest.newBuilder(URI.create(url))
            .method(method, BodyPublishers.ofString(json))
            .header("Content-Type", "application/json")
            .timeout(Duration.ofMinutes(1));
    if (TOKEN != null) request.header("Authorization", "Bearer " + TOKEN);
    var response = HTTP.send(request.build(), BodyHandlers.ofString());
    if (response.statusCode() >= 400) throw new AssertionError(response.body());
    return response.body();
  }
}
