package org.posterra.families;

import java.util.Arrays;
import org.posterra.model.family.Observations;
import org.posterra.model.family.Response;
import org.posterra.numeric.RisingFactorial;
import org.posterra.numeric.Vectors;

/** What families of unbounded counts with a log link share. */
abstract class Counts implements Observations {
    final double[] counts;
    final double[] logFactorial;
    private final double centre;

    Counts(Response response, String family) {
        response.require(
                Response::isCount,
                "the " + family + " family needs counts: whole numbers that are not negative. For a rate, give its"
                        + " count as the response and add offset(log(exposure)) to the formula.");
        counts = response.values();
        logFactorial = Arrays.stream(counts).map(RisingFactorial::logFactorial).toArray();
        centre = Math.log(Arrays.stream(counts).sum() + 0.5) - Vectors.logSumExp(response.offset());
    }

    @Override
    public double centre() {
        return centre;
    }

    @Override
    public boolean isDiscrete() {
        return true;
    }

    @Override
    public int extreme(int row) {
        return counts[row] == 0 ? -1 : 0;
    }
}
