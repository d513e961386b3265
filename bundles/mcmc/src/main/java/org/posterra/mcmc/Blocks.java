package org.posterra.mcmc;

import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.posterra.fitting.laplace.LatentSystem;
import org.posterra.model.Model;

/**
 * Which hyperparameters each kind of step moves, and how much work a sweep is.
 *
 * @param joint those that move together with the latent vector
 * @param sliced the terms whose hyperparameters are also drawn given the latent vector
 * @param ownSampler whether the family moves its parameters itself
 */
record Blocks(int[] joint, int[] sliced, boolean ownSampler) {
    /** A Metropolis step in more dimensions than this would crawl, so a term with more has slice steps alone. */
    private static final int MOST_JOINT = 10;

    static Blocks of(Model model) {
        int terms = model.terms().size();
        boolean own = model.observations().sampler().isPresent();
        // Given a dense or mesh field, its hyperparameters can hardly move, and each try costs a factorisation.
        IntPredicate cheap = t -> !model.terms().get(t).isEntrywise()
                && model.terms().get(t).basis().mesh().isEmpty();
        IntStream ofTerms = IntStream.range(0, terms)
                .filter(t ->
                        !cheap.test(t) || model.terms().get(t).hyperparameters().size() <= MOST_JOINT)
                .flatMap(t -> IntStream.range(model.firstOf(t), model.firstOf(t + 1)));
        return new Blocks(
                IntStream.concat(
                                ofTerms,
                                own
                                        ? IntStream.empty()
                                        : IntStream.range(
                                                model.firstOf(terms),
                                                model.hyperparameters().size()))
                        .toArray(),
                IntStream.range(1, terms).filter(cheap).toArray(),
                own);
    }

    /** In multiplications, roughly. It is counted and not timed, so that the same call always runs the same chains. */
    double work(LatentSystem system) {
        return 6 * system.symbolic().work()
                + 300.0 * system.symbolic().storedEntries()
                + (ownSampler ? 15_000.0 : 3000.0) * system.model.response().size();
    }
}
