package org.posterra.terms.dense;

import org.posterra.core.json.JsonObject;
import org.posterra.model.data.Table;
import org.posterra.numeric.Vectors;
import org.posterra.space.Sites;
import org.posterra.space.covariance.Covariance;
import org.posterra.space.covariance.Kriging;

/**
 * The approximate minimum mean squared error prediction of the field, w'(z - H beta), where w are the kriging weights
 * for pseudo-observations z with known noise (Eidsvik, Martino and Rue 2009). Its first node is the constant one and
 * the others are copies of beta, so that the error of beta reaches the prediction.
 */
public final class Smoothed extends FieldBasis {
    private static final int MOST_EXACT = 300;

    private final double[] noise;
    private final double[][] columns;
    private final Kriging kriging;

    /** The columns are z and then those of -H, with a value for each site. */
    public Smoothed(Sites sites, Covariance covariance, double[] noise, double[][] columns) {
        super(sites, covariance);
        this.noise = noise;
        this.columns = columns;
        kriging = new Kriging(sites, covariance, noise, sites.size() <= MOST_EXACT ? MOST_EXACT : NEIGHBOURS, true);
    }

    @Override
    Kriging kriging() {
        return kriging;
    }

    @Override
    public int size() {
        return columns.length;
    }

    @Override
    public Encoder encoder(Table table) {
        Sites places = table.sites();
        Kriging.Weights weights = kriging.weights();
        return (row, out) -> {
            weights.simple(places.x()[row], places.y()[row]);
            for (int node = 0; node < columns.length; node++) {
                out.add(node, weights.apply(columns[node]));
            }
            out.addVariance(weights.variance(), "");
        };
    }

    @Override
    public JsonObject toJson() {
        return super.toJson().pack("noise", noise).pack("columns", Vectors.flatten(columns));
    }

    static Smoothed fromJson(JsonObject json) {
        double[] noise = json.packedDoubles("noise");
        double[] columns = json.packedDoubles("columns");
        return new Smoothed(
                Sites.fromJson(json.object("sites")),
                Covariance.fromJson(json.object("covariance")),
                noise,
                Vectors.split(columns, columns.length / noise.length));
    }
}
