package org.posterra.standalone;

import java.io.IOException;
import java.io.PrintWriter;
import java.net.URISyntaxException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.spi.ToolProvider;
import org.osgi.framework.BundleException;

/**
 * Runs the usual commands on small simulated layers. The launch script notes which classes this loads, and puts those
 * into its class-data archive. The one argument is a folder in which to keep SQLite's native library, which its driver
 * otherwise unpacks for every command.
 */
public final class Rehearsal {
    private static final int SIDE = 7;

    /** Each {@code @} stands for the folder. */
    private static final List<String> COMMANDS = List.of(
            "surface --data @sites.csv --crs EPSG:32633 --response cases --trials n --threshold 0.3 --cell-size 200",
            "predict-features --model @out/model.posterra --targets @sites.csv --crs EPSG:32633 --format csv",
            "fit --data @sites.csv --crs none --response level --format csv",
            "fit --data @sites.csv --crs none --response cases",
            "fit --data @areas.geojson --response cases --exposure n --format geojson",
            "fit --help");

    private Rehearsal() {}

    /** A framework that failed to start would otherwise keep the JVM alive, and the script waiting. */
    public static void main(String[] args) {
        int status = 1;
        try {
            status = rehearse(Path.of(args[0]));
        } catch (IOException | BundleException | URISyntaxException e) {
            System.err.println(e);
        } finally {
            System.exit(status);
        }
    }

    private static int rehearse(Path kept) throws IOException, BundleException, URISyntaxException {
        Path folder = Scratch.deletedOnExit();
        System.setProperty("org.sqlite.tmpdir", folder.toString());
        ToolProvider tool = Launcher.start(folder, List.of()).tool();
        simulate(folder);
        PrintWriter out = Launcher.writer(System.out);
        int status = 0;
        for (String command : COMMANDS) {
            String[] words = Arrays.stream((command + " --out @out").split(" ", -1))
                    .map(word -> word.startsWith("@")
                            ? folder.resolve(word.substring(1)).toString()
                            : word)
                    .toArray(String[]::new);
            status = Math.max(status, tool.run(out, out, words));
        }
        keepSqlite(folder, kept);
        return status;
    }

    private static void keepSqlite(Path unpackedIn, Path keptIn) throws IOException {
        String name = System.mapLibraryName("sqlitejdbc");
        try (DirectoryStream<Path> libraries = Files.newDirectoryStream(unpackedIn, "*" + name)) {
            for (Path library : libraries) {
                Files.copy(library, keptIn.resolve(name));
            }
        }
    }

    /** One site in each square of a lattice, and the squares themselves in longitude and latitude. */
    private static void simulate(Path folder) throws IOException {
        Random random = new Random(1);
        StringBuilder sites = new StringBuilder("x,y,cases,n,level\n");
        StringBuilder areas = new StringBuilder();
        for (int k = 0; k < SIDE * SIDE; k++) {
            int column = k % SIDE;
            int row = k / SIDE;
            double level = Math.sin(column / 2.0) + Math.cos(row / 2.0) + 0.3 * random.nextGaussian();
            long cases = Math.round(30 / (1 + Math.exp(-level)));
            sites.append((500_000 + 1000 * column + random.nextInt(900)) + ","
                    + (5_000_000 + 1000 * row + random.nextInt(900)) + "," + cases + ",40," + level + "\n");
            areas.append((k == 0 ? "" : ",") + "{\"type\":\"Feature\",\"properties\":{\"cases\":" + cases
                    + ",\"n\":40},\"geometry\":{\"type\":\"Polygon\",\"coordinates\":[["
                    + String.join(
                            ",",
                            corner(column, row),
                            corner(column + 1, row),
                            corner(column + 1, row + 1),
                            corner(column, row + 1),
                            corner(column, row))
                    + "]]}}");
        }
        Files.writeString(folder.resolve("sites.csv"), sites);
        Files.writeString(
                folder.resolve("areas.geojson"), "{\"type\":\"FeatureCollection\",\"features\":[" + areas + "]}");
    }

    private static String corner(int column, int row) {
        return "[15.0" + column + ",45.0" + row + "]";
    }
}
