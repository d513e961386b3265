package org.posterra.benchmarks;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.math3.stat.StatUtils;
import org.posterra.core.Words;
import org.posterra.core.json.Json;
import org.posterra.core.json.JsonObject;

/**
 * One run of a program under GNU time.
 *
 * @param wall seconds from start to end
 * @param cpu seconds on all cores
 * @param peak the most resident memory, in MiB
 */
record Command(String printed, double wall, double cpu, double peak) {
    static final Path FOLDER = Path.of("target", "studies");
    static final Path OUT = FOLDER.resolve("out");

    /** The words are separated by "|" and not by spaces, which formulas hold. */
    static Command run(String heap, String words) throws IOException, InterruptedException {
        Path times = FOLDER.resolve("time.txt");
        ProcessBuilder builder = new ProcessBuilder(
                        ("/usr/bin/time|-o|" + times + "|-f|%e %U %S %M|" + words).split("\\|"))
                .redirectErrorStream(true);
        builder.environment().put("JAVA_OPTS", heap.isEmpty() ? "" : "-Xmx" + heap);
        builder.environment().put("OPENBLAS_NUM_THREADS", "1");
        Process process = builder.start();
        String printed = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        if (process.waitFor() != 0) {
            throw new IOException(words + " failed:\n" + printed);
        }
        double[] measured = Arrays.stream(Files.readString(times).strip().split(" "))
                .mapToDouble(Double::parseDouble)
                .toArray();
        return new Command(printed, measured[0], measured[1] + measured[2], measured[3] / 1024);
    }

    static Command posterra(String heap, String words) throws IOException, InterruptedException {
        return run(heap, "./posterra|" + words + "|--out=" + OUT);
    }

    /** Of the last call of Posterra. */
    static JsonObject summary() throws IOException {
        return Json.parse(Files.readString(OUT.resolve("summary.json")));
    }

    /** The number in the first group of a pattern in what was printed. */
    double number(String pattern) {
        return Double.parseDouble(Pattern.compile(pattern)
                .matcher(printed)
                .results()
                .findFirst()
                .orElseThrow()
                .group(1));
    }

    /** Prints a row of a Markdown table. */
    static void row(Object... cells) {
        System.out.println(Arrays.stream(cells)
                .map(cell -> cell instanceof Double number && Double.isFinite(number) && Math.abs(number) < 1000
                        ? Words.number(
                                new BigDecimal(number).round(new MathContext(3)).doubleValue())
                        : cell instanceof Double large ? Words.number(large) : String.valueOf(cell))
                .collect(Collectors.joining(" | ", "| ", " |")));
    }

    static void heading(String... cells) {
        System.out.println();
        row((Object[]) cells);
        System.out.println("|---".repeat(cells.length) + "|");
    }

    static double median(double... values) {
        return StatUtils.percentile(values, 50);
    }
}
