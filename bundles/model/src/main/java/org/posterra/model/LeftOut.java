package org.posterra.model;

import java.util.List;
import java.util.stream.IntStream;
import org.posterra.core.json.JsonObject;
import org.posterra.numeric.Vectors;

/**
 * The error of predicting each observation from the others, by which methods with no common likelihood are compared.
 *
 * @param source the fingerprint of the response in every row of the table, whichever of them were used
 * @param rows the table's row for each error, ascending
 */
public record LeftOut(String source, int[] rows, double[] errors) {
    /** {@code response} has a value, or NaN, for every row of the table. */
    public static LeftOut of(double[] response, int[] rows, double[] errors) {
        return new LeftOut(
                Sample.fingerprint(IntStream.range(0, response.length).toArray(), List.of(response)), rows, errors);
    }

    public double rmse() {
        return Math.sqrt(Vectors.dot(errors, errors) / errors.length);
    }

    public JsonObject toJson() {
        return new JsonObject().put("source", source).pack("rows", rows).packRoughly("errors", errors);
    }

    public static LeftOut fromJson(JsonObject json) {
        return new LeftOut(json.text("source"), json.packedInts("rows"), json.packedDoubles("errors"));
    }
}
