import java.net.URI;
import java.net.http.*;
import java.nio.ByteBuffer;
import java.util.concurrent.*;

/** Reads the start of an event stream, then talks to a WebSocket, and prints all that it gets. */
public class StreamClient {
  public static void main(String[] args) throws Exception {
    var client = HttpClient.newHttpClient();
    var request = HttpRequest.newBuilder(URI.create(args[0])).build();
    try (var lines = client.send(request, HttpResponse.BodyHandlers.ofLines()).body()) {
      lines.filter(line -> !line.isEmpty()).limit(2).forEach(System.out::println);
    }

    var closed = new CompletableFuture<String>();
    var listener = new WebSocket.Listener() {
      public CompletionStage<?> onText(WebSocket socket, CharSequence text, boolean last) {
        System.out.println(text);
        return WebSocket.Listener.super.onText(socket, text, last);
      }

      public CompletionStage<?> onBinary(WebSocket socket, ByteBuffer bytes, boolean last) {
        System.out.println("bytes " + bytes.get() + " " + bytes.get());
        return WebSocket.Listener.super.onBinary(socket, bytes, last);
      }

      public CompletionStage<?> onClose(WebSocket socket, int code, String reason) {
        closed.complete("closed " + code + " " + reason);
        return null;
      }
    };
    var socket = client.newWebSocketBuilder().buildAsync(URI.create(args[1]), listener).join();
    socket.sendText("hel", false).join();
    socket.sendText("lo", true).join();
    socket.sendBinary(ByteBuffer.wrap(new byte[] {1, 2}), true).join();
    socket.sendText("bye", true).join();
    System.out.println(closed.get(60, TimeUnit.SECONDS));
  }
}
