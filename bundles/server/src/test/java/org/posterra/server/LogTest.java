package org.posterra.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.concurrent.Semaphore;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import org.junit.jupiter.api.Test;

class LogTest extends WithServer {
    private static final String TOKEN = "a-token-for-this-test";

    @Test
    void eachRequestAndJobHasALineWithNoTokenOrData() throws Exception {
        environment.put("POSTERRA_TOKEN", TOKEN);
        restart();
        StringWriter text = new StringWriter();
        LogLines lines = new LogLines(new PrintWriter(text));
        LOG.addHandler(lines);
        try {
            get(
                    "/wps?service=WPS&version=1.0.0&request=Execute&identifier=echo&DataInputs=text=private;data="
                            + escape(CSV),
                    "Authorization",
                    "Bearer " + TOKEN);
            get("/jobs/%E2%80%A8forged?token=" + TOKEN);
            while (text.toString().lines().count() < 3) {
                Thread.sleep(5);
            }
        } finally {
            LOG.removeHandler(lines);
        }

        assertThat(text.toString().lines())
                .satisfiesExactly(
                        line -> assertThat(line).matches("\\S+Z INFO job \\w{32} posterra:Echo successful 200 \\d+ ms"),
                        line -> assertThat(line).matches("\\S+Z INFO 127.0.0.1 GET /wps 200 \\d+ bytes \\d+ ms"),
                        line -> assertThat(line)
                                .matches("\\S+Z INFO 127.0.0.1 GET /jobs/%E2%80%A8forged 401 \\d+ bytes \\d+ ms"));
    }

    @Test
    void aLogThatNobodyReadsHoldsNothingUp() throws Exception {
        Semaphore reader = new Semaphore(0);
        StringWriter text = new StringWriter() {
            @Override
            public void flush() {
                reader.acquireUninterruptibly();
            }
        };
        LogLines lines = new LogLines(new PrintWriter(text));
        for (int k = 0; k < 11_000; k++) {
            lines.publish(new LogRecord(Level.INFO, "a line"));
        }

        reader.release(11_000);
        while (!text.toString().contains("lines of the log were dropped")) {
            Thread.sleep(5);
        }
    }
}
