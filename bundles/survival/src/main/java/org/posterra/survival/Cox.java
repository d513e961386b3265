package org.posterra.survival;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.osgi.service.component.annotations.Component;
import org.posterra.core.json.JsonObject;
import org.posterra.model.family.Baseline;
import org.posterra.model.family.Family;
import org.posterra.model.family.Likelihood;
import org.posterra.model.family.Link;
import org.posterra.model.family.Observations;
import org.posterra.model.family.Response;
import org.posterra.model.family.Times;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.prior.Priors;
import org.posterra.model.risksets.EventJumps;
import org.posterra.model.risksets.RiskSets;
import org.posterra.numeric.Variates;
import org.posterra.numeric.Vectors;

/**
 * Proportional hazards with a baseline that jumps at each event time. Maximising over the jumps gives Cox's (1972)
 * partial likelihood with Breslow's ties, and so does integrating them out under a flat prior on their logarithms.
 * The parameters are the logarithms of the cumulative hazard at the event times.
 */
@Component(service = Family.class)
public final class Cox extends SurvivalFamily {
    public Cox() {
        super("cox");
    }

    @Override
    public boolean absorbsIntercept() {
        return true;
    }

    private record Steps(double[] logTimes, double horizon) implements Baseline {
        @Override
        public Link link() {
            return Link.CLOGLOG;
        }

        @Override
        public boolean isAccelerated() {
            return false;
        }

        @Override
        public DoubleUnaryOperator level(double[] theta) {
            return logTime -> {
                int passed = RiskSets.count(logTimes, logTime);
                return passed == 0 ? Double.NEGATIVE_INFINITY : theta[passed - 1];
            };
        }

        @Override
        public JsonObject toJson() {
            return new JsonObject().pack("logTimes", logTimes).put("horizon", horizon);
        }
    }

    @Override
    public Baseline readBaseline(JsonObject json) {
        return new Steps(json.packedDoubles("logTimes"), json.number("horizon"));
    }

    @Override
    public Observations observe(Response response, Link link, Priors priors) {
        Times times = response.times().orElseThrow();
        response.table()
                .refuse(
                        row -> times.hasEvent(row) && !times.isExact(row),
                        row -> "The time is known only to lie in an interval",
                        "the cox family needs exact or right-censored times. Use bernstein-ph, whose baseline is flexible too.");
        return new Jumps(response, new RiskSets(times));
    }

    private static final class Jumps extends Observed implements EventJumps {
        private final RiskSets sets;
        private final List<Hyperparameter> hyperparameters;

        private Jumps(Response response, RiskSets sets) {
            super(
                    response,
                    new Steps(sets.logTimes(), response.times().orElseThrow().last()));
            this.sets = sets;
            hyperparameters = Arrays.stream(levels(sets.events(), response.offset()))
                    .mapToObj(start -> Hyperparameter.hidden(start, t -> 0))
                    .toList();
        }

        @Override
        public RiskSets sets() {
            return sets;
        }

        /** Breslow's estimate, for so many events at each time. */
        @Override
        public double[] levels(double[] events, double[] eta) {
            double[] jumps =
                    Vectors.map(events, sets.overRows(Vectors.map(eta, Math::exp)), (count, risk) -> count / risk);
            return Vectors.map(Vectors.cumulative(jumps), Math::log);
        }

        @Override
        public List<Hyperparameter> hyperparameters() {
            return hyperparameters;
        }

        /** The jumps make every likelihood a probability. */
        @Override
        public boolean isDiscrete() {
            return true;
        }

        @Override
        public Likelihood at(double[] theta) {
            DoubleUnaryOperator level = baseline().orElseThrow().level(theta);
            return new Lifetimes(
                    times,
                    Law.Standard.EXTREME,
                    1,
                    level,
                    (row, own) -> Math.log(
                            -Math.expm1(level.applyAsDouble(Math.nextDown(Math.log(times.left()[row]))) - own)));
        }

        /** Conjugate: each jump is gamma, with its number of events as shape and the sum of exp(eta) at risk as rate. */
        @Override
        public Optional<Sampler> sampler() {
            return Optional.of((theta, eta, shift, warmUp, random) -> {
                // With the jumps integrated out the likelihood does not feel a shift, so that comes from its prior.
                double added = shift.map(prior -> prior.mean() + random.nextGaussian() / Math.sqrt(prior.precision()))
                        .orElse(0.0);
                return Vectors.join(
                        levels(
                                Vectors.map(sets.events(), count -> Math.exp(Variates.logGamma(count, random))),
                                Vectors.map(eta, own -> own + added)),
                        added);
            });
        }
    }
}
