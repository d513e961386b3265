package org.posterra.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Whole processes on small tables: a fit with no settings beside an R script. The arguments are a folder of folders that
 * each hold a train.csv with the columns x, y and value, and the script. Each time is the median of three runs.
 */
public final class SmallTables {
    private static final int MOST_ROWS = 1000;
    private static final int REPEATS = 3;

    private SmallTables() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        List<Path> tables;
        try (Stream<Path> folders = Files.list(Path.of(arguments[0]))) {
            tables = folders.map(folder -> folder.resolve("train.csv"))
                    .filter(Files::exists)
                    .sorted()
                    .toList();
        }
        Command.heading("Table", "Rows", "Ours, s", "The script, s", "Ratio");
        List<Double> ratios = new ArrayList<>();
        for (Path table : tables) {
            List<String> lines = Files.readAllLines(table);
            if (lines.size() <= MOST_ROWS) {
                String exposure = lines.get(0).contains("exposure") ? "|--exposure=exposure" : "";
                double[] ours = new double[REPEATS];
                double[] theirs = new double[REPEATS];
                for (int k = 0; k < REPEATS; k++) {
                    ours[k] = Command.posterra("", "fit|--crs=none|--response=value|--data=" + table + exposure)
                            .wall();
                    theirs[k] = Command.run("", "Rscript|" + arguments[1] + "|" + table)
                            .wall();
                }
                ratios.add(Command.median(ours) / Command.median(theirs));
                Command.row(
                        table.getName(table.getNameCount() - 2),
                        lines.size() - 1,
                        Command.median(ours),
                        Command.median(theirs),
                        ratios.get(ratios.size() - 1));
            }
        }
        Command.row("geometric mean", "", "", "", Math.exp(Study.mean(ratios, Math::log)));
    }
}
