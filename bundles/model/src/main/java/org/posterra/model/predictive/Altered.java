package org.posterra.model.predictive;

import java.util.List;
import org.posterra.core.json.JsonObject;
import org.posterra.model.family.Observations;
import org.posterra.model.prior.Hyperparameter;

/** Observations that are others' but for their likelihood. A subclass whose rows are not the others' says so in {@link #rowOf}. */
public abstract class Altered implements Observations {
    protected final Observations inner;

    protected Altered(Observations inner) {
        this.inner = inner;
    }

    /** The row of the inner observations that this one is; -1 if they do not describe it. */
    protected int rowOf(int row) {
        return row;
    }

    @Override
    public List<Hyperparameter> hyperparameters() {
        return inner.hyperparameters();
    }

    @Override
    public double centre() {
        return inner.centre();
    }

    @Override
    public double spread() {
        return inner.spread();
    }

    @Override
    public double logPriorCoupling(double[] theta) {
        return inner.logPriorCoupling(theta);
    }

    @Override
    public boolean hasHeavyTails() {
        return inner.hasHeavyTails();
    }

    @Override
    public boolean isDiscrete() {
        return inner.isDiscrete();
    }

    @Override
    public boolean hasMass(int row) {
        return rowOf(row) < 0 || inner.hasMass(rowOf(row));
    }

    @Override
    public int extreme(int row) {
        return rowOf(row) < 0 ? 0 : inner.extreme(rowOf(row));
    }

    @Override
    public int discounted(int row, double[] theta, double eta) {
        return rowOf(row) < 0 ? 0 : inner.discounted(rowOf(row), theta, eta);
    }

    @Override
    public List<String> warnings() {
        return inner.warnings();
    }

    @Override
    public void describe(double[] theta, JsonObject summary) {
        inner.describe(theta, summary);
    }

    /** Turns the derivatives of a in {@code out} into those of g(a), given g and its first three derivatives there. */
    public static void compose(double[] out, double value, double first, double second, double third) {
        LogProbabilities.set(
                out,
                value,
                first * out[1],
                first * out[2] + second * out[1] * out[1],
                first * out[3] + 3 * second * out[1] * out[2] + third * out[1] * out[1] * out[1]);
    }
}
