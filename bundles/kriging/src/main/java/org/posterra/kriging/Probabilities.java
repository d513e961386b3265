package org.posterra.kriging;

import java.util.List;
import java.util.stream.IntStream;
import org.posterra.core.json.JsonObject;
import org.posterra.space.Sites;

/**
 * The kriged probabilities of several indicators at some places, made possible: clipped to 0 to 1, and put in order by
 * averaging an upward and a downward pass (Deutsch and Journel 1998).
 *
 * @param mean by indicator and then by place
 */
public record Probabilities(double[][] mean, double[][] sd, Corrections clipped, Corrections reordered) {
    /** A change smaller than this is rounding, and is made without being counted. */
    private static final double ROUNDING = 1e-9;

    /** How many values were changed, and the largest change. */
    public record Corrections(long count, double largest) {
        public static final Corrections NONE = new Corrections(0, 0);

        public Corrections plus(Corrections other) {
            return new Corrections(count + other.count, Math.max(largest, other.largest));
        }

        private Corrections with(double change) {
            return Math.abs(change) > ROUNDING ? plus(new Corrections(1, Math.abs(change))) : this;
        }

        public JsonObject toJson() {
            return new JsonObject().put("count", count).put("largest", largest);
        }
    }

    /** {@code rising} lists the indicators in the order in which their probabilities must not fall. */
    public static Probabilities at(List<Indicator> indicators, int[] rising, Sites places) {
        int count = indicators.size();
        double[][] mean = new double[count][places.size()];
        double[][] sd = new double[count][places.size()];
        IntStream.range(0, count).forEach(k -> indicators.get(k).predict(places, mean[k], sd[k]));
        Corrections clipped = Corrections.NONE;
        Corrections reordered = Corrections.NONE;
        double[] upward = new double[count];
        for (int i = 0; i < places.size(); i++) {
            for (int k = 0; k < count; k++) {
                double possible = Math.max(0, Math.min(1, mean[rising[k]][i]));
                clipped = clipped.with(possible - mean[rising[k]][i]);
                mean[rising[k]][i] = possible;
                upward[k] = Math.max(possible, k == 0 ? 0 : upward[k - 1]);
            }
            double downward = 1;
            for (int k = count - 1; k >= 0; k--) {
                downward = Math.min(downward, mean[rising[k]][i]);
                reordered = reordered.with((upward[k] + downward) / 2 - mean[rising[k]][i]);
                mean[rising[k]][i] = (upward[k] + downward) / 2;
            }
        }
        return new Probabilities(mean, sd, clipped, reordered);
    }
}
