package org.posterra.assess;

import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import org.posterra.core.Parallel;
import org.posterra.core.Progress;

/** Monte Carlo tests. Each replicate has a random stream of its own, so threads do not matter. */
final class MonteCarlo {
    private MonteCarlo() {}

    /** (1 + the replicates at least as extreme as the data) / (1 + replicates), which is never zero (Hope 1968). */
    static double pValue(int replicates, long seed, Progress progress, Predicate<RandomGenerator> isAsExtreme) {
        List<Boolean> extreme = Parallel.seeded(replicates, seed, progress, (k, random) -> isAsExtreme.test(random));
        return (1 + Collections.frequency(extreme, true)) / (replicates + 1.0);
    }
}
