package org.posterra.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.posterra.core.Words;
import org.posterra.core.json.Json;
import org.posterra.core.json.JsonObject;
import org.posterra.server.catalogue.Refusal;
import org.posterra.server.io.Folders;

/** A request that has arrived, and its response, which leaves only once it is whole. */
public final class Exchange {
    public static final String JSON = "application/json";

    private final HttpServletRequest request;
    private final HttpServletResponse response;
    private final Optional<String> publicUrl;
    private final Path scratch;
    private @Nullable Path body;
    private @Nullable Spool spool;
    private Content content = Content.of(new byte[0]);

    Exchange(HttpServletRequest request, HttpServletResponse response, Optional<String> publicUrl, Path scratch) {
        this.request = request;
        this.response = response;
        this.publicUrl = publicUrl;
        this.scratch = scratch;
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

    /** The file that holds the body of a POST, until the request is answered. */
    public Path body() {
        return Objects.requireNonNull(body);
    }

    Path newBody() throws IOException {
        body = Files.createTempFile(scratch, "request", "");
        return body;
    }

    /** Whether the client has stopped waiting for the answer. */
    public boolean clientHasLeft() {
        int read = ClientConnection.readAhead(request);
        if (read > 0) {
            // Those bytes began a pipelined request, which a closed connection makes the client send again.
            setHeader("Connection", "close");
        }
        return read < 0;
    }

    public void setHeader(String name, String value) {
        response.setHeader(name, value);
    }

    public void addLink(String url, String relation) {
        response.addHeader("Link", "<" + url + ">; rel=\"" + relation + "\"");
    }

    /** Starts the response, in place of any that was started before. */
    public OutputStream answer(int status, String mediaType) throws IOException {
        answer(status, mediaType, new byte[0]);
        spool = new Spool(scratch);
        return spool;
    }

    public void answer(int status, String mediaType, byte[] bytes) throws IOException {
        if (spool != null) {
            spool.discard();
            spool = null;
        }
        content.close();
        content = Content.of(bytes);
        response.setStatus(status);
        response.setContentType(mediaType.startsWith("text/") ? mediaType + "; charset=UTF-8" : mediaType);
    }

    public void answerWithNothing() {
        response.setStatus(HttpServletResponse.SC_NO_CONTENT);
    }

    public void answer(int status, JsonObject json) throws IOException {
        answer(status, JSON, Json.write(json).getBytes(UTF_8));
    }

    /** A stored file, or the range of it that was asked for. */
    public void answer(Path file, String mediaType) throws IOException {
        long size = Files.size(file);
        // No validator is ever sent, so an If-Range cannot match.
        Optional<ByteRange> range = header("Range")
                .filter(asked -> method().equals("GET") && header("If-Range").isEmpty())
                .flatMap(asked -> ByteRange.of(asked, size));
        ByteRange part = range.orElse(new ByteRange(0, size));
        if (range.isPresent() && part.start() >= part.end()) {
            setHeader("Content-Range", "bytes */" + size);
            throw Refusal.of(416, "The range lies outside the file, which has " + Words.count(size, "byte") + ".");
        }
        answer(range.isPresent() ? 206 : 200, mediaType, new byte[0]);
        content = new Content(Files.newInputStream(file), part.end() - part.start());
        content.stream().skipNBytes(part.start());
        setHeader("Accept-Ranges", "bytes");
        setHeader("Content-Disposition", "inline; filename=\"" + file.getFileName() + "\"");
        if (range.isPresent()) {
            setHeader("Content-Range", "bytes " + part.start() + "-" + (part.end() - 1) + "/" + size);
        }
    }

    /** Ends the writing of the response. */
    void seal() throws IOException {
        if (spool != null) {
            content = spool.content();
            spool = null;
        }
    }

    Content content() {
        return content;
    }

    void deleteBody() {
        if (body != null) {
            Folders.delete(body);
        }
    }
}
