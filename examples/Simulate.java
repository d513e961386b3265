import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/** Writes the simulated example layers. Run it from the project's root: {@code java examples/Simulate.java}. */
public final class Simulate {
    private static final double LONGITUDE = 59.58;
    private static final double LATITUDE = 36.31;
    private static final double KM_PER_DEGREE = 111;
    private static final List<String> ROADS = List.of("arterial", "highway", "local");
    private static final double[] ROAD_EFFECTS = {0, 0.6, -0.4};

    private final Random random = new Random(700);
    private final double[][] waves = new double[2000][];

    /** A Matérn field of smoothness 1, range 6 km and sigma 1, as a sum of waves drawn from its spectrum. */
    private Simulate() {
        double kappa = Math.sqrt(8) / 6;
        for (int k = 0; k < waves.length; k++) {
            double frequency = kappa * Math.sqrt(waves.length / (k + 0.5) - 1);
            double angle = 2 * Math.PI * random.nextDouble();
            waves[k] = new double[] {
                frequency * Math.cos(angle), frequency * Math.sin(angle), 2 * Math.PI * random.nextDouble()
            };
        }
    }

    public static void main(String[] arguments) throws IOException {
        Simulate simulation = new Simulate();
        write("crashes", simulation.sites(700, 1, true));
        write("junctions", simulation.sites(12, 0.7, false));
        write("districts", simulation.districts());
    }

    private double field(double x, double y) {
        double sum = 0;
        for (double[] wave : waves) {
            sum += Math.cos(wave[0] * x + wave[1] * y + wave[2]);
        }
        return sum * Math.sqrt(2.0 / waves.length);
    }

    /** Sites in an oval town 24 km by 16 km, denser towards its middle. */
    private List<String> sites(int count, double reach, boolean observed) {
        List<String> features = new ArrayList<>();
        for (int id = 1; id <= count; id++) {
            double radius = reach * Math.pow(random.nextDouble(), 0.65);
            double angle = 2 * Math.PI * random.nextDouble();
            double x = 12 * radius * Math.cos(angle);
            double y = 8 * radius * Math.sin(angle) - 0.3 * x;
            int road = random.nextInt(ROADS.size());
            int age = 18 + (int) (52 * (random.nextDouble() + random.nextDouble() * random.nextDouble()) / 2);
            double eta = -1 + ROAD_EFFECTS[road] + Math.pow((age - 42) / 20.0, 2) + field(x, y);
            double risk = 1 / (1 + Math.exp(-eta));
            String properties = format("\"id\":%d,\"road\":\"%s\",\"driver_age\":%d", id, ROADS.get(road), age);
            if (observed) {
                int crashes = 1 + random.nextInt(10);
                properties += format(",\"crashes\":%d,\"injuries\":%d", crashes, betaBinomial(crashes, risk, 3));
            }
            String point = "{\"type\":\"Point\",\"coordinates\":" + position(x, y) + "}";
            features.add(feature(properties + format(",\"true_risk\":%.3f", risk), point));
        }
        return features;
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
        List<String> features = new ArrayList<>();
        for (int cell = 1; cell < 23; cell++) {
            int i = cell % 6;
            int j = cell / 6;
            double unemployment = Math.rint(50 + 120 * random.nextDouble()) / 10;
            int density = 1 + random.nextInt(8);
            // Sampling the field on a smaller scale makes neighbouring districts alike.
            double eta = -4
                    + 0.06 * unemployment
                    + 0.5 * Math.sin(density / 2.0)
                    + 0.7 * field(i, j)
                    + 0.05 * random.nextGaussian();
            double mean = 1 / (1 + Math.exp(-eta));
            // A long run of the urn settles on a draw from the beta distribution.
            double rate = betaBinomial(1_000_000, mean, 1500) / 1e6;
            String ring = String.join(
                    ",", corners[i][j], corners[i + 1][j], corners[i + 1][j + 1], corners[i][j + 1], corners[i][j]);
            features.add(feature(
                    format(
                            "\"district\":%d,\"unemployment\":%.1f,\"density_band\":%d,\"theft_rate\":%.5f,\"true_rate\":%.5f",
                            cell, unemployment, density, rate, mean),
                    "{\"type\":\"Polygon\",\"coordinates\":[[" + ring + "]]}"));
        }
        return features;
    }

    /** Longitude and latitude of a place so many km east and north of the centre. */
    private static String position(double x, double y) {
        return format(
                "[%.5f,%.5f]",
                LONGITUDE + x / (KM_PER_DEGREE * Math.cos(Math.toRadians(LATITUDE))), LATITUDE + y / KM_PER_DEGREE);
    }

    /** By Pólya's urn, in which each outcome makes its like more likely. */
    private int betaBinomial(int trials, double mean, double gamma) {
        int successes = 0;
        for (int k = 0; k < trials; k++) {
            successes += random.nextDouble() < (mean * gamma + successes) / (gamma + k) ? 1 : 0;
        }
        return successes;
    }

    private static String feature(String properties, String geometry) {
        return "{\"type\":\"Feature\",\"properties\":{" + properties + "},\"geometry\":" + geometry + "}";
    }

    private static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }

    private static void write(String name, List<String> features) throws IOException {
        Files.writeString(
                Path.of("examples", name + ".geojson"),
                "{\"type\":\"FeatureCollection\",\"description\":\"Simulated data: these are not real observations.\",\"features\":[\n"
                        + String.join(",\n", features) + "\n]}\n");
    }
}
