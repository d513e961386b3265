import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;

/** Writes the invented places and covariates of the examples into a folder. {@code examples/make} draws their responses. */
public final class Layouts {
    private static final double KM_PER_DEGREE = 111;
    private static final List<String> ROADS = List.of("arterial", "highway", "local");

    private final Random random = new Random(700);
    private final Path folder;

    private Layouts(Path folder) {
        this.folder = folder;
    }

    public static void main(String[] arguments) throws IOException {
        Layouts layouts = new Layouts(Path.of(arguments[0]));
        layouts.write("crashes", layouts.crashSites(700, 1));
        layouts.write("junctions", layouts.crashSites(12, 0.7));
        layouts.write("districts", layouts.districts());
        layouts.write("patients", layouts.patients());
        layouts.write("gauges", layouts.gauges());
        layouts.write("stations", layouts.stations());
        layouts.write("monitors", layouts.monitors());
        layouts.write("lagoon", List.of(lagoon()));
        layouts.write("buoys", layouts.buoys());
    }

    /** A place in a horseshoe, so many km along its middle from the bend, and so many from the spit's own middle. */
    private static double[] horseshoe(double along, double out) {
        double turn = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, along / 1.25));
        return new double[] {Math.abs(along) - 1.25 * Math.abs(turn) - out * Math.cos(turn), out * Math.sin(turn)};
    }

    /** Two arms 2.3 km wide, on either side of a spit 200 m wide. */
    private static String lagoon() {
        List<String> ring = IntStream.rangeClosed(0, 162)
                .map(k -> k % 162)
                .mapToObj(k -> k <= 80 ? horseshoe(10 - k / 4.0, 2.4) : horseshoe((k - 81) / 4.0 - 10, 0.1))
                .map(place -> position(place[0], place[1]))
                .toList();
        return feature("\"id\":1", "{\"type\":\"Polygon\",\"coordinates\":[[" + String.join(",", ring) + "]]}");
    }

    private List<String> buoys() {
        return IntStream.rangeClosed(1, 150)
                .mapToObj(id -> {
                    double along = 20 * random.nextDouble() - 10;
                    double[] place = horseshoe(along, 0.15 + 2.2 * random.nextDouble());
                    return point(place[0], place[1], "\"id\":%d,\"along_km\":%.3f", id, along);
                })
                .toList();
    }

    /** 30 monitors in the town, each read in the months of one year but for one in ten that was lost. */
    private List<String> monitors() {
        return IntStream.rangeClosed(1, 30)
                .boxed()
                .flatMap(id -> {
                    double x = 22 * (random.nextDouble() - 0.5);
                    double y = 14 * (random.nextDouble() - 0.5);
                    return IntStream.rangeClosed(1, 12)
                            .filter(month -> random.nextInt(10) > 0)
                            .mapToObj(month -> point(x, y, "\"monitor\":%d,\"month\":\"2025-%02d\"", id, month));
                })
                .toList();
    }

    /** In an oval town 24 km by 16 km, denser towards its middle. */
    private List<String> crashSites(int count, double reach) {
        return IntStream.rangeClosed(1, count)
                .mapToObj(id -> {
                    double radius = reach * Math.pow(random.nextDouble(), 0.65);
                    double angle = 2 * Math.PI * random.nextDouble();
                    double x = 12 * radius * Math.cos(angle);
                    int age = 18 + (int) (26 * (random.nextDouble() + random.nextDouble() * random.nextDouble()));
                    return point(
                            x,
                            8 * radius * Math.sin(angle) - 0.3 * x,
                            "\"id\":%d,\"road\":\"%s\",\"driver_age\":%d,\"crashes\":%d",
                            id,
                            ROADS.get(random.nextInt(3)),
                            age,
                            1 + random.nextInt(10));
                })
                .toList();
    }

    /** A town of 22 districts: a 6 by 4 lattice with uneven corners, less two of its cells. */
    private List<String> districts() {
        String[][] corners = new String[7][5];
        for (int i = 0; i < 7; i++) {
            for (int j = 0; j < 5; j++) {
                corners[i][j] = position(
                        4 * (i - 3) + 2.4 * (random.nextDouble() - 0.5),
                        4 * (j - 2) + 2.4 * (random.nextDouble() - 0.5));
            }
        }
        return IntStream.rangeClosed(1, 22)
                .mapToObj(cell -> {
                    int i = cell % 6;
                    int j = cell / 6;
                    String ring = String.join(
                            ",",
                            corners[i][j],
                            corners[i + 1][j],
                            corners[i + 1][j + 1],
                            corners[i][j + 1],
                            corners[i][j]);
                    return feature(
                            format(
                                    "\"district\":%d,\"unemployment\":%.1f,\"density_band\":%d",
                                    cell, 5 + 12 * random.nextDouble(), 1 + random.nextInt(8)),
                            "{\"type\":\"Polygon\",\"coordinates\":[[" + ring + "]]}");
                })
                .toList();
    }

    /** 400 patients within those districts. One in three has both kinds of cancer, and so two rows. */
    private List<String> patients() {
        return IntStream.rangeClosed(1, 400)
                .boxed()
                .flatMap(id -> {
                    double x = -6.5 + 13 * random.nextDouble();
                    double y = -6.5 + 13 * random.nextDouble();
                    int age = 40 + random.nextInt(45);
                    int smoker = random.nextInt(2);
                    return List.of(List.of("colon"), List.of("lung"), List.of("colon", "lung"))
                            .get(random.nextInt(3))
                            .stream()
                            .map(cancer -> point(
                                    x,
                                    y,
                                    "\"patient\":%d,\"cancer\":\"%s\",\"age\":%d,\"smoker\":%d",
                                    id,
                                    cancer,
                                    age,
                                    smoker));
                })
                .toList();
    }

    /** 20 rain gauges over 300 km by 150 km. */
    private List<String> gauges() {
        return IntStream.rangeClosed(1, 20)
                .mapToObj(id -> point(
                        300 * random.nextDouble() - 150,
                        150 * random.nextDouble() - 75,
                        "\"id\":%d,\"height_km\":%.2f,\"days\":149",
                        id,
                        0.8 + 1.4 * random.nextDouble()))
                .toList();
    }

    /** 24 weather stations, roughly 6 by 4, on land that rises to the south. */
    private List<String> stations() {
        return IntStream.range(0, 24)
                .mapToObj(k -> {
                    double y = 25 * (Math.floorDiv(k, 6) - 2 + random.nextDouble());
                    return point(
                            30 * (k % 6 - 3 + random.nextDouble()),
                            y,
                            "\"id\":%d,\"height_km\":%.2f",
                            k + 1,
                            0.5 - y / 125 + 0.3 * random.nextDouble());
                })
                .toList();
    }

    /** Longitude and latitude of a place so many km east and north of the centre. */
    private static String position(double x, double y) {
        return format(
                "[%.5f,%.5f]",
                59.58 + x / (KM_PER_DEGREE * Math.cos(Math.toRadians(36.31))), 36.31 + y / KM_PER_DEGREE);
    }

    private static String point(double x, double y, String properties, Object... values) {
        return feature(format(properties, values), "{\"type\":\"Point\",\"coordinates\":" + position(x, y) + "}");
    }

    private static String feature(String properties, String geometry) {
        return "{\"type\":\"Feature\",\"properties\":{\"source\":\"simulated\"," + properties + "},\"geometry\":"
                + geometry + "}";
    }

    private static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }

    private void write(String name, List<String> features) throws IOException {
        Files.writeString(
                folder.resolve(name + ".geojson"),
                "{\"type\":\"FeatureCollection\",\"features\":[\n" + String.join(",\n", features) + "\n]}\n");
    }
}
