package org.posterra.server.http;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Optional;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class GuardTest {
    /** A host framework may listen more widely than Posterra was told. The address is only text here. */
    @Test
    void withNoTokenOnlyThisMachineIsAnswered() {
        Function<String, Optional<String>> headers =
                name -> Optional.of("localhost:8080").filter(host -> name.equals("Host"));
        Guard guard = new Guard(Optional.empty());

        guard.check(headers, "[0:0:0:0:0:0:0:1]", "http://localhost:8080");
        assertThatThrownBy(() -> guard.check(headers, "192.0.2.1", "http://localhost:8080"))
                .hasMessageContaining("only on its own machine");
    }
}
