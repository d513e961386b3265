package org.posterra.kriging;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.posterra.core.Parallel;
import org.posterra.core.Progress;
import org.posterra.core.json.JsonObject;
import org.posterra.model.Plot;
import org.posterra.numeric.Vectors;
import org.posterra.space.Sites;

/**
 * Matheron's empirical semivariogram: half the mean squared difference of the pairs in each bin of distance.
 *
 * @param bins those that have pairs
 */
public record Variogram(List<Bin> bins) {
    /** Every pair is visited, so of more sites than this only a sample should be given. */
    public static final int MOST_SITES = 20_000;

    public static final int MOST_BINS = 1000;

    private static final int PARTS = 32;

    /** The distance is the mean of its pairs'. */
    public record Bin(double pairs, double distance, double gamma) {}

    /**
     * For bins (0, width], (width, 2 width] and so on up to a cutoff: first in all directions, then in each of so many
     * equal sectors, whose middles run clockwise from north.
     */
    public static List<Variogram> of(
            Sites sites, double[] values, double cutoff, double width, int sectors, Progress progress) {
        int bins = (int) Math.ceil(cutoff / width - 1e-9);
        double[] sums = new double[3 * bins * Math.max(1, sectors)];
        Parallel.map(PARTS, part -> {
                    double[] own = new double[sums.length];
                    for (int i = part; i < values.length; i += PARTS) {
                        progress.checkCancelled();
                        for (int j = 0; j < i; j++) {
                            double distance = sites.distance(i, j);
                            if (distance > 0 && distance <= cutoff * (1 + 1e-12)) {
                                int sector = sectors < 2
                                        ? 0
                                        : Math.floorMod(
                                                Math.round(Math.atan2(
                                                                sites.x()[i] - sites.x()[j],
                                                                sites.y()[i] - sites.y()[j])
                                                        * sectors
                                                        / Math.PI),
                                                sectors);
                                int place = 3
                                        * (sector * bins + Math.min(bins - 1, (int) (distance / width * (1 - 1e-12))));
                                own[place]++;
                                own[place + 1] += distance;
                                own[place + 2] += (values[i] - values[j]) * (values[i] - values[j]) / 2;
                            }
                        }
                    }
                    return own;
                })
                .forEach(own -> Vectors.addScaled(sums, 1, own));
        double[][] bySector = Vectors.split(sums, Math.max(1, sectors));
        double[] all =
                Arrays.stream(bySector).reduce((a, b) -> Vectors.plus(a, 1, b)).orElseThrow();
        return Stream.concat(Stream.of(all), Arrays.stream(bySector).limit(sectors < 2 ? 0 : sectors))
                .map(own -> new Variogram(Arrays.stream(Vectors.split(own, bins))
                        .filter(bin -> bin[0] > 0)
                        .map(bin -> new Bin(bin[0], bin[1] / bin[0], bin[2] / bin[0]))
                        .toList()))
                .toList();
    }

    /**
     * How many standard errors more alike the closest pairs are than independent values would be. They are the first
     * bins that together hold as many pairs as there are sites.
     */
    public double likeness(int sites, double variance) {
        double pairs = 0;
        double sum = 0;
        for (int k = 0; k < bins.size() && pairs < sites; k++) {
            pairs += bins.get(k).pairs;
            sum += bins.get(k).pairs * bins.get(k).gamma;
        }
        return (1 - sum / pairs / variance) * Math.sqrt(pairs);
    }

    public Plot.Series series(Plot.Mark mark) {
        return new Plot.Series(
                mark,
                bins.stream().mapToDouble(Bin::distance).toArray(),
                bins.stream().mapToDouble(Bin::gamma).toArray());
    }

    public List<JsonObject> toJson() {
        return bins.stream()
                .map(bin -> new JsonObject()
                        .put("pairs", (long) bin.pairs)
                        .put("distance", bin.distance)
                        .put("gamma", bin.gamma))
                .toList();
    }
}
