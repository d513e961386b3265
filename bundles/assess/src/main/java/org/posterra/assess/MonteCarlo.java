package org.posterra.assess;

import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.posterra.core.Parallel;
import org.posterra.core.Progress;

/** Monte Carlo tests. Each replicate has a random stream of its own, so threads do not matter. */
final class MonteCarlo {
    private MonteCarlo() {}

    /** (1 + the replicates at least as extreme as the data) / (1 + replicates), which is never zero (Hope 1968). */
    static double pValue(int replicates, long seed, Progress progress, Predicate<RandomGenerator> isAsExtreme) {
        List<SplittableRandom> streams = Stream.generate(new SplittableRandom(seed)::split)
                .limit(replicates)
                .toList();
        AtomicInteger extreme = new AtomicInteger(1);
        Parallel.forEach(replicates, k -> {
            progress.report((double) k / replicates, "Simulating");
            extreme.addAndGet(isAsExtreme.test(streams.get(k)) ? 1 : 0);
        });
        return extreme.get() / (replicates + 1.0);
    }
}
