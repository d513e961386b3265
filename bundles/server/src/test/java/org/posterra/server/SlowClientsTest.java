package org.posterra.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpRequest;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.posterra.server.io.Folders;

/** Clients that stall or leave. There are more of them than the server has threads. */
class SlowClientsTest extends WithServer {
    private static final int CLIENTS = 110;
    private static final String UPLOAD = "POST /wps HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Length: 100000\r\n\r\n<";

    private final List<Socket> sockets = new ArrayList<>();

    private Socket connect(String request) throws IOException {
        Socket socket = new Socket();
        sockets.add(socket);
        socket.setReceiveBufferSize(4096);
        socket.connect(new InetSocketAddress(
                InetAddress.getLoopbackAddress(), URI.create(base).getPort()));
        socket.getOutputStream().write(request.getBytes(UTF_8));
        return socket;
    }

    @AfterEach
    void disconnect() throws IOException {
        for (Socket socket : sockets) {
            socket.close();
        }
    }

    private void awaitUploads(int count, int bytes) throws Exception {
        while (Folders.list(folder.resolve("data/scratch")).size() != count
                || Folders.size(folder.resolve("data/scratch")) != bytes) {
            Thread.sleep(5);
        }
    }

    @Test
    void uploadsThatDripBlockNobodyAndAreCutOff() throws Exception {
        SkippingClock time = new SkippingClock();
        clock = time;
        restart();
        for (int k = 0; k < CLIENTS; k++) {
            connect(UPLOAD);
        }
        Socket steady = connect(UPLOAD);
        awaitUploads(CLIENTS + 1, CLIENTS + 1);
        assertThat(get("/processes").status()).isEqualTo(200);

        for (int round = 1; round <= 2; round++) {
            time.skip(15);
            steady.getOutputStream().write(new byte[20_000]);
            for (Socket socket : sockets.subList(0, CLIENTS)) {
                socket.getOutputStream().write('a');
            }
            awaitUploads(round == 1 ? CLIENTS + 1 : 1, 1 + 20_000 * round + (round == 1 ? 2 * CLIENTS : 0));
        }
        for (Socket socket : sockets.subList(0, CLIENTS)) {
            assertThat(socket.getInputStream())
                    .asString(UTF_8)
                    .contains(" 408 ", "Connection: close", "1 KiB a second");
        }
    }

    @Test
    void aRefusedUploadIsAnsweredAndClosed() throws Exception {
        environment.put("POSTERRA_TOKEN", "a-token-for-this-test");
        restart();
        for (int k = 0; k < CLIENTS; k++) {
            connect(UPLOAD);
        }

        assertThat(get("/health").json().text("status")).isEqualTo("ok");
        for (Socket socket : sockets) {
            assertThat(socket.getInputStream()).asString(UTF_8).contains(" 401 ", "Connection: close");
        }
        assertThat(folder.resolve("data/scratch")).isEmptyDirectory();
    }

    @Test
    void downloadsThatStallBlockNobody() throws Exception {
        String href = send("POST", "/page/files", HttpRequest.BodyPublishers.ofByteArray(new byte[8 << 20]))
                .json()
                .text("href");
        for (int k = 0; k < 2 * THREADS; k++) {
            Socket socket = connect("GET " + href.substring(base.length()) + " HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n");
            assertThat(socket.getInputStream().readNBytes(12)).asString().isEqualTo("HTTP/1.1 200");
        }

        assertThat(get(href).bytes()).hasSize(8 << 20);
    }

    @Test
    void aSynchronousClientThatLeavesStopsItsJob() throws Exception {
        String body = ("{'inputs': {" + DATA + ", 'action': 'wait'}}").replace('\'', '"');
        Socket byPost = connect("POST /processes/echo/execution HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Length: "
                + body.length() + "\r\n\r\n" + body);
        Socket byGet = connect(
                "GET /wps?service=WPS&version=1.0.0&request=Execute&identifier=echo&DataInputs=action=wait;data="
                        + escape(CSV) + " HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n");
        factory.waiting.acquire(2);
        byPost.close();
        byGet.close();

        factory.cancelled.acquire(2);
        assertThat(get("/jobs").json().objects("jobs"))
                .extracting(job -> job.text("status"))
                .containsExactly("dismissed", "dismissed");
    }
}
