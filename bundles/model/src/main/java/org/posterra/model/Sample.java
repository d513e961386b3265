package org.posterra.model;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.posterra.core.json.JsonObject;
import org.posterra.model.coding.Responses;
import org.posterra.model.data.Table;
import org.posterra.model.family.Observations;
import org.posterra.model.formula.Formula;

/**
 * Which data a fit was made from, without the data themselves.
 *
 * @param rows the table's row for each observation
 * @param fingerprint the SHA-256 of those rows' numbers and responses
 * @param discrete whether likelihoods are probabilities; they cannot be compared with densities
 * @param masses how many values of a continuous response, such as zeros, have a probability
 */
public record Sample(int[] rows, String fingerprint, boolean discrete, int masses) {
    public static Sample of(int[] rows, Formula formula, Model model) {
        Observations observations = model.observations();
        boolean continuous =
                !observations.isDiscrete() && observations.baseline().isEmpty();
        return new Sample(
                rows,
                fingerprint(rows, Responses.columns(formula, model.response().table())),
                observations.isDiscrete(),
                continuous
                        ? (int) IntStream.range(0, rows.length)
                                .filter(observations::hasMass)
                                .count()
                        : 0);
    }

    static String fingerprint(int[] rows, List<double[]> columns) {
        ByteBuffer bytes = ByteBuffer.allocate((Integer.BYTES + Float.BYTES * columns.size()) * rows.length);
        for (int i = 0; i < rows.length; i++) {
            bytes.putInt(rows[i]);
            for (double[] column : columns) {
                // In single precision, so that the same table in another file format is still the same.
                bytes.putInt(Float.floatToIntBits((float) column[i] + 0f));
            }
        }
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            digest.update(bytes.flip());
            return HexFormat.of().formatHex(digest.digest());
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every Java platform has SHA-256", e);
        }
    }

    /** Whether the table has the responses that the formula was fitted to, in the same rows. */
    public boolean matches(Formula formula, Table table) {
        return rows[rows.length - 1] < table.rows()
                && fingerprint.equals(fingerprint(rows, Responses.columns(formula, table.select(rows))));
    }

    /** One value for each observation as one for each row of the table, with NaN for the rows left out. */
    public double[] spread(double[] values, int tableRows) {
        double[] spread = new double[tableRows];
        Arrays.fill(spread, Double.NaN);
        IntStream.range(0, rows.length).forEach(i -> spread[rows[i]] = values[i]);
        return spread;
    }

    JsonObject toJson() {
        return new JsonObject()
                .pack("rows", rows)
                .put("fingerprint", fingerprint)
                .put("discrete", discrete)
                .put("masses", masses);
    }

    static Sample fromJson(JsonObject json) {
        return new Sample(
                json.packedInts("rows"),
                json.text("fingerprint"),
                json.flag("discrete"),
                json.has("masses") ? json.integer("masses") : 0);
    }
}
