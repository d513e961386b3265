package org.posterra.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.posterra.core.Words;
import org.posterra.core.json.Json;
import org.posterra.core.json.JsonObject;
import org.posterra.server.catalogue.Refusal;
import org.posterra.server.order.Folders;

/** A request and its response. */
public final class Exchange {
    public static final String JSON = "application/json";

    private final HttpServletRequest request;
    private final HttpServletResponse response;
    private final Optional<String> publicUrl;

    Exchange(HttpServletRequest request, HttpServletResponse response, Optional<String> publicUrl) {
        this.request = request;
        this.response = response;
        this.publicUrl = publicUrl;
    }

    public String method() {
        return request.getMethod();
    }

    /** Decoded, with no slash at either end. */
    public String path() {
        return Objects.toString(request.getPathInfo(), "").replaceAll("^/|/$", "");
    }

    /** As it was sent. */
    public String rawQuery() {
        return Objects.toString(request.getQueryString(), "");
    }

    /** The values of a query parameter, whose name may be in any case, as they were sent. */
    public static List<String> rawValues(String query, String name) {
        return Arrays.stream(query.split("&"))
                .filter(pair -> pair.regionMatches(true, 0, name + "=", 0, name.length() + 1))
                .map(pair -> pair.substring(name.length() + 1))
                .toList();
    }

    public static String decode(String text) {
        try {
            return URLDecoder.decode(text, UTF_8);
        } catch (IllegalArgumentException e) {
            throw Refusal.invalid(
                    "", "The URL has a broken escape in " + Words.quote(text) + ". Write a percent sign as %25.");
        }
    }

    /** The items of a parameter that may be repeated or separated by commas. */
    public List<String> parameters(String name) {
        return rawValues(rawQuery(), name).stream()
                .flatMap(value -> Arrays.stream(decode(value).split(",")))
                .filter(item -> !item.isEmpty())
                .toList();
    }

    public Optional<String> header(String name) {
        return Optional.ofNullable(request.getHeader(name));
    }

    String clientAddress() {
        return request.getRemoteAddr();
    }

    /** The server's address as the client knows it, with no slash at the end. */
    public String base() {
        return publicUrl.orElseGet(() -> request.getScheme() + "://"
                + header("Host").orElseGet(() -> request.getServerName() + ":" + request.getServerPort())
                + request.getContextPath());
    }

    public String resultUrl(String jobId, String file) {
        return base() + "/jobs/" + jobId + "/results/" + file;
    }

    /** Matches what {@link #resultUrl} gives, with the id and the file as its groups. */
    public Pattern resultUrls() {
        return Pattern.compile(Pattern.quote(base()) + "/jobs/([0-9a-f]+)/results/([\\w.]+)");
    }

    /** Refuses any other method. HEAD counts as GET. */
    public void require(String... methods) {
        if (!List.of(methods).contains(method().replace("HEAD", "GET"))) {
            setHeader("Allow", String.join(", ", methods));
            throw Refusal.of(405, "This address takes " + String.join(" or ", methods) + ".");
        }
    }

    /** Writes the request's body to a file, so that a slow client holds no memory. */
    Path saveBody(Path file, long mostBytes) throws IOException {
        if (request.getContentLengthLong() > mostBytes
                || !Folders.saveAtMost(request.getInputStream(), file, mostBytes)) {
            throw Refusal.tooLarge(
                    "",
                    "The request passes the limit of " + (mostBytes >> 20)
                            + " MiB. Send a smaller or zipped file, or ask the operator to raise --max-request.");
        }
        return file;
    }

    /** Reads away a body that was refused unread: a client that is still sending would otherwise miss the answer. */
    void drain(long mostBytes) throws IOException {
        response.flushBuffer();
        if (header("Expect").isEmpty()) {
            InputStream body = request.getInputStream();
            byte[] buffer = new byte[1 << 16];
            long left = mostBytes;
            for (int read = 0; read >= 0 && left > 0; left -= read) {
                read = body.read(buffer);
            }
        }
    }

    public void setHeader(String name, String value) {
        response.setHeader(name, value);
    }

    public void addLink(String url, String relation) {
        response.addHeader("Link", "<" + url + ">; rel=\"" + relation + "\"");
    }

    boolean hasAnswered() {
        return response.isCommitted();
    }

    /** Starts the response, in place of any that has not left yet. */
    public OutputStream answer(int status, String mediaType) throws IOException {
        response.resetBuffer();
        response.setContentLengthLong(-1);
        response.setStatus(status);
        response.setContentType(mediaType.startsWith("text/") ? mediaType + "; charset=UTF-8" : mediaType);
        return response.getOutputStream();
    }

    public void answerWithNothing() {
        response.setStatus(HttpServletResponse.SC_NO_CONTENT);
    }

    public void answer(int status, JsonObject json) throws IOException {
        answer(status, JSON).write(Json.write(json).getBytes(UTF_8));
    }

    public void answer(Path file, String mediaType) throws IOException {
        try (InputStream content = Files.newInputStream(file)) {
            OutputStream out = answer(HttpServletResponse.SC_OK, mediaType);
            setHeader("Content-Disposition", "inline; filename=\"" + file.getFileName() + "\"");
            response.setContentLengthLong(Files.size(file));
            content.transferTo(out);
        }
    }
}
