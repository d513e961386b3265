package org.posterra.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CancellationException;
import org.geotools.process.ProcessException;
import org.junit.jupiter.api.Test;
import org.posterra.core.InputException;

class ReportingTest extends Calls {
    @Test
    void parametersAndCriteriaAreTabulated() {
        results.put("summary", """
                {"parameters": [
                  {"name": "slope", "mean": -0.123456, "sd": 0.5, "q025": -1, "q50": 0, "q975": 1},
                  {"name": "spde.range", "mean": 41234.5, "sd": null}],
                 "criteria": {"dic": 1234.56, "pd": 7.25}}""");

        assertThat(copy().out()).startsWith("""
                parameter      mean   sd  q025  q50  q975
                slope       -0.1235  0.5    -1    0     1
                spde.range    41235    -     -    -     -

                dic 1235   pd 7.25

                wrote""");
    }

    @Test
    void wrongInputGivesItsMessageAlone() {
        assertThat(failWith(new InputException("No attribute 'z'.")))
                .isEqualTo(new Result(2, "", "error: No attribute 'z'." + System.lineSeparator()));
    }

    @Test
    void otherFailuresExitWithOne() {
        assertThat(failWith(new OutOfMemoryError())).satisfies(result -> assertFailed(result, "JAVA_OPTS=-Xmx"));
        assertThat(failWith(new CancellationException())).satisfies(result -> assertFailed(result, "Cancelled"));
        assertThat(failWith(new ArithmeticException("odd"))).satisfies(result -> assertFailed(result, "odd"));
    }

    @Test
    void resultsAreDroppedAfterCancellationOrAReportedException() {
        work = (inputs, listener) -> {
            listener.setCanceled(true);
            return results;
        };
        assertFailed(copy(), "Cancelled");
        work = (inputs, listener) -> {
            listener.exceptionOccurred(new ArithmeticException("odd"));
            return results;
        };
        assertFailed(copy(), "odd");
    }

    @Test
    void progressIsDrawnOnlyOnATerminalAndWarningsAlways() {
        work = (inputs, listener) -> {
            listener.setTask(FakeFactory.text("Meshing"));
            listener.progress(50);
            listener.warningOccurred("fake", "", "name \u001B[2J\u009B");
            return results;
        };
        assertThat(copy().err().lines()).containsExactly("warning: name ?[2J?");

        terminal = true;
        assertThat(copy().err())
                .contains("[##########          ]  50% Meshing\r\u001B[Kwarning: name ?[2J?")
                .endsWith("\r\u001B[K");
    }

    private Result failWith(Throwable cause) {
        work = (inputs, listener) -> {
            throw new ProcessException(new RuntimeException(cause));
        };
        return copy();
    }

    private void assertFailed(Result result, String message) {
        assertThat(result.status()).isEqualTo(1);
        assertThat(result.err()).contains(message);
        assertThat(namesIn(folder)).containsExactly("sites.csv");
    }
}
