package org.posterra.cli.geoserver;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.Locale;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.posterra.core.InputException;
import org.posterra.core.json.Json;
import org.posterra.core.json.JsonObject;

/** Requests to one GeoServer. No redirect is followed, so the password goes to no other address. */
public final class Rest {
    private static final int PATIENCE_SECONDS = 120;
    private static final int SLOWEST_BYTES_PER_SECOND = 20_000;
    private static final int LONGEST_ANSWER = 300;
    private static final String JSON = "application/json";

    private final URI root;
    private final String user;
    private final String password;
    private final String credentials;
    private final HttpClient client;

    public Rest(String url, String user, String password) {
        this.root = rootOf(url);
        this.user = user;
        this.password = password;
        this.credentials = Base64.getEncoder().encodeToString((user + ":" + password).getBytes(UTF_8));
        this.client = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .connectTimeout(Duration.ofSeconds(20))
                .build();
    }

    /** A refused address is not repeated, since it may hold a password. */
    private static URI rootOf(String url) {
        String refusal =
                "--url takes an address such as http://localhost:8080/geoserver, with no user, password or query.";
        try {
            URI root = new URI(url.strip().replaceAll("(/rest|/web)?/*$", "") + "/rest/");
            if (!String.valueOf(root.getScheme()).matches("(?i)https?")
                    || root.getHost() == null
                    || root.getPort() > 0xffff
                    || root.getRawUserInfo() != null
                    || root.getRawQuery() != null
                    || root.getRawFragment() != null) {
                throw new InputException(refusal);
            }
            return root;
        } catch (URISyntaxException e) {
            throw new InputException(refusal, e);
        }
    }

    /** Whether the password would leave this machine unencrypted. */
    public boolean exposesPassword() {
        return root.getScheme().equalsIgnoreCase("http")
                && !root.getHost().toLowerCase(Locale.ROOT).matches("localhost|127(\\.[0-9]+){3}|\\[::1]");
    }

    URI root() {
        return root;
    }

    boolean exists(String path) throws PublishException {
        HttpResponse<String> answer = send("GET", path + ".json?quietOnNotFound=true", JSON, BodyPublishers.noBody());
        if (answer.statusCode() == 404) {
            return false;
        }
        if (!accepted(answer).body().stripLeading().startsWith("{")) {
            throw new InputException(root + " does not answer as GeoServer's REST API does. Check --url.");
        }
        return true;
    }

    void send(String method, String path, JsonObject body) throws PublishException {
        accepted(send(method, path, JSON, BodyPublishers.ofString(Json.write(body))));
    }

    void send(String method, String path, String mediaType, Path file) throws IOException {
        accepted(send(method, path, mediaType, BodyPublishers.ofFile(file)));
    }

    void delete(String path) throws PublishException {
        accepted(send("DELETE", path, JSON, BodyPublishers.noBody()));
    }

    private HttpResponse<String> send(String method, String path, String mediaType, BodyPublisher body)
            throws PublishException {
        HttpRequest request = HttpRequest.newBuilder(root.resolve(path))
                .header("Authorization", "Basic " + credentials)
                .header("Content-Type", mediaType)
                .method(method, body)
                .build();
        long seconds = PATIENCE_SECONDS + body.contentLength() / SLOWEST_BYTES_PER_SECOND;
        try {
            return client.sendAsync(request, BodyHandlers.ofString()).get(seconds, TimeUnit.SECONDS);
        } catch (TimeoutException e) {
            throw new PublishException("GeoServer did not answer " + named(request) + " in " + seconds + " s.", e);
        } catch (ExecutionException e) {
            throw new PublishException(
                    e.getCause() instanceof ConnectException
                            ? "Cannot reach " + root + ". Check --url, and that GeoServer is running."
                            : "The connection failed during " + named(request) + " ("
                                    + fitToShow(String.valueOf(e.getCause())) + ").",
                    e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException();
        }
    }

    private HttpResponse<String> accepted(HttpResponse<String> answer) throws PublishException {
        int status = answer.statusCode();
        if (status / 100 == 2) {
            return answer;
        }
        if (status == 401) {
            throw new InputException("GeoServer refused the user or the password (401). Check --user, which is "
                    + fitToShow(user) + ", and the password.");
        }
        String text = fitToShow(answer.body());
        String said = "GeoServer answered " + status + " to " + named(answer.request())
                + (text.isEmpty() ? "." : ": \"" + text + "\".");
        if (status / 100 == 3) {
            throw new InputException(said + " It points to "
                    + fitToShow(answer.headers().firstValue("Location").orElse("no other address"))
                    + ". Give GeoServer's own address as --url.");
        }
        throw switch (status) {
            case 403 -> new InputException(said + " Check that this user may administer the workspace.");
            case 404 -> new InputException(said + " Check --url and --workspace.");
            case 409 -> new InputException(said + " Something there has that name. Choose another with --prefix.");
            default -> throw new PublishException(said + " Its log may say why.");
        };
    }

    private static String named(HttpRequest request) {
        return request.method() + " " + request.uri().getPath();
    }

    /** An error page may be long, be HTML, and repeat the request's headers. */
    private String fitToShow(String text) {
        String plain = text.replace(credentials, "***")
                .replace(password, "***")
                .replaceAll("(?is)<style.*?</style>|<[^<>]*>", " ")
                .replaceAll("\\s+", " ")
                .strip();
        return plain.length() > LONGEST_ANSWER ? plain.substring(0, LONGEST_ANSWER) + "..." : plain;
    }
}
