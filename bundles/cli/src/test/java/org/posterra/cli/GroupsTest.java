package org.posterra.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.geotools.process.ProcessException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.posterra.core.InputException;

class GroupsTest extends Calls {
    private final List<Object> ran = new CopyOnWriteArrayList<>();

    /** The work fails on a negative n, and is cancelled by a zero. */
    @BeforeEach
    void countRuns() throws IOException {
        work = (inputs, listener) -> {
            SimpleFeatureCollection layer = (SimpleFeatureCollection) inputs.get("data");
            long n = (Long) layer.features().next().getAttribute("n");
            ran.add(n);
            if (n < 0) {
                throw new ProcessException(
                        n == -1 ? new InputException("n is negative.") : new IllegalStateException("a fault"));
            }
            listener.setCanceled(n == 0);
            listener.warningOccurred("", "", "take care");
            return Map.of(
                    "copy",
                    layer,
                    "summary",
                    "{\"family\": \"f" + n + "\", \"parameters\": [{\"name\": \"b\", \"mean\": " + layer.size()
                            + "}]}");
        };
        table("a,1", "b,2", "a,3");
    }

    private void table(String... rows) throws IOException {
        Files.writeString(
                data, Stream.of(rows).map(row -> row + ",1,2\n").collect(Collectors.joining("", "g,n,x,y\n", "")));
        ran.clear();
    }

    private Result by(String... words) {
        return copy(Stream.concat(Stream.of("--by", "g", "--format", "csv"), Stream.of(words))
                .toArray(String[]::new));
    }

    @Test
    void eachGroupGetsAFolderAndARowAndARowWithNoGroupIsCounted() throws IOException {
        table("a,1", "b,2", "a,3", ",4");
        Result result = by();

        assertThat(result.status()).isZero();
        assertThat(result.err())
                .contains(
                        "group 'a' and 1 other: take care",
                        "1 feature in which 'g' is empty: feature sites.4",
                        "differ in their family");
        assertThat(namesIn(out)).containsExactlyInAnyOrder("a", "b", "groups.csv");
        assertThat(out.resolve("a/copy.csv")).content().hasLineCount(3);
        assertThat(out.resolve("groups.csv"))
                .hasContent(
                        "group,folder,status,rows,error,warnings,family,b_mean\na,a,done,2,,take care,f1,2.0\nb,b,done,1,,take care,f2,1.0\n");
    }

    @Test
    void aRerunDoesOnlyWhatChangedOrWasLost() throws IOException {
        by();
        table("c,5", "a,1", "b,7", "a,3");
        assertThat(by().out()).contains("3 groups: 2 done, 1 unchanged, 0 failed");
        assertThat(ran).containsExactlyInAnyOrder(5L, 7L);
        assertThat(out.resolve("groups.csv")).content().contains("a,a,unchanged,2,,take care,f1,2");

        table("a,1", "b,7", "a,3");
        Files.writeString(out.resolve("b/copy.csv"), "cut");
        assertThat(by().err()).contains("groups that the data no longer have: c");
        assertThat(ran).containsExactly(7L);

        Path model = Files.writeString(folder.resolve("m.posterra"), "one");
        assertThat(by("--model", model.toString()).out()).contains("2 done");
        assertThat(by("--model", model.toString()).out()).contains("2 unchanged");
        Files.writeString(model, "two");
        assertThat(by("--model", model.toString()).out()).contains("2 done");
    }

    @Test
    void aFailureStopsNoOtherGroupAndSetsTheStatus() throws IOException {
        by();
        table("a,1", "b,-1", "a,3", "c,-1", "d,4");
        Result result = by();

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err())
                .contains(
                        "error: group 'b': n is negative. Its folder still holds the outputs of an earlier run.",
                        "error: group 'c': n is negative.");
        assertThat(namesIn(out)).containsExactlyInAnyOrder("a", "b", "d", "groups.csv");
        assertThat(out.resolve("groups.csv")).content().contains("c,,failed,1,n is negative.");

        table("a,1", "b,-1", "a,3", "c,-2");
        assertThat(by().status()).isEqualTo(1);
    }

    @Test
    void aCancelledRunKeepsTheFinishedGroups() throws IOException {
        by();
        table("a,1", "a,3", "c,0");
        Result result = by();

        assertThat(result.status()).isEqualTo(1);
        assertThat(result.err()).contains("Cancelled after");
        assertThat(namesIn(out)).containsExactlyInAnyOrder("a", "b", "groups.csv");
    }

    @Test
    void anyValueGetsASafeFolderOfItsOwnAndStaysText() throws IOException {
        List<String> values = List.of(
                "../up",
                "..",
                "Cod",
                "cod",
                "a b",
                "a/b",
                "NUL",
                "=1+1",
                "groups.csv",
                "-rf",
                "東京",
                "é".repeat(300),
                "é".repeat(301),
                "a\\b:*?");
        List<String> names = FolderNames.of(values);
        assertThat(names)
                .allMatch(name -> name.matches("[\\p{L}\\d_][\\p{L}\\d_~-]{0,63}") && !name.equalsIgnoreCase("nul"))
                .contains("東京", "groups_csv");
        assertThat(names.stream().map(name -> name.toLowerCase(Locale.ROOT))).doesNotHaveDuplicates();

        table("../up,1", "=1+1,2", "=1+1,3");
        by();
        assertThat(namesIn(out)).containsExactlyInAnyOrder("___up", "_1_1", "groups.csv");
        assertThat(out.resolve("groups.csv")).content().contains("\n'=1+1,");
    }

    @Test
    void codesThatDifferOnlyAsTypedStayApart() throws IOException {
        table("1.1,1", "1.10,2", "2,3", "2.0,4");
        by();
        assertThat(namesIn(out)).containsExactlyInAnyOrder("1_1", "1_10", "2", "groups.csv");
    }

    @Test
    void anAttributeThatMakesNoGroupsIsRefused() {
        assertThat(copy("--by", "gg").err()).contains("Did you mean 'g'");
        assertThat(copy("--by", "n").err()).contains("3 values, each in one feature");
        assertThat(out).doesNotExist();
    }

    @Test
    void onlyTheNamedOutputsAreWrittenAndNoOtherIsRemoved() {
        assertThat(copy("--only", "summary").status()).isZero();
        assertThat(copy("--only", "copy").err())
                .contains("summary.json was there before and was not brought up to date");
        assertThat(namesIn(out)).contains("summary.json", "copy.gpkg");
        assertThat(copy("--only", "sumary").err()).contains("Did you mean 'summary'");
        assertThat(copy("--only", "exceedance").err()).contains("makes none of the outputs");
    }
}
