package org.posterra.survival;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.stat.StatUtils;
import org.osgi.service.component.annotations.Component;
import org.posterra.core.json.JsonObject;
import org.posterra.model.family.Baseline;
import org.posterra.model.family.Family;
import org.posterra.model.family.Likelihood;
import org.posterra.model.family.Link;
import org.posterra.model.family.Observations;
import org.posterra.model.family.Response;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.prior.Prior;
import org.posterra.model.prior.Priors;

/** Families in which u = shape (log t - log t0) + eta, or shape (log t - eta) if accelerated, follows a standard law. */
public abstract class Parametric extends SurvivalFamily {
    private final Link link;

    Parametric(String name, Link link) {
        super(name);
        this.link = link;
    }

    /** Proportional hazards: S(t) = exp(-exp(eta) (t / t0)^shape), where t0 is the geometric mean of the times. */
    @Component(service = Family.class)
    public static final class Weibull extends Parametric {
        public Weibull() {
            super("weibull-ph", Link.CLOGLOG);
        }

        @Override
        public int suitability(Response response) {
            return 1;
        }
    }

    /** Proportional odds: S(t) = 1 / (1 + exp(eta) (t / t0)^shape), with t0 as for the Weibull. */
    @Component(service = Family.class)
    public static final class LogLogistic extends Parametric {
        public LogLogistic() {
            super("loglogistic-po", Link.LOGIT);
        }
    }

    /** Accelerated failure time: log t ~ N(eta, 1 / shape^2), so a positive effect lengthens survival. */
    @Component(service = Family.class)
    public static final class LogNormal extends Parametric {
        public LogNormal() {
            super("lognormal-aft", Link.PROBIT);
        }
    }

    private record Line(Link link, double origin) implements Baseline {
        @Override
        public boolean isAccelerated() {
            return link == Link.PROBIT;
        }

        @Override
        public DoubleUnaryOperator level(double[] theta) {
            double shape = Math.exp(theta[0]);
            return logTime -> shape * (logTime - origin);
        }

        @Override
        public JsonObject toJson() {
            return new JsonObject().put("origin", origin);
        }
    }

    @Override
    public Baseline readBaseline(JsonObject json) {
        return new Line(link, json.number("origin"));
    }

    @Override
    public Observations observe(Response response, Link unused, Priors priors) {
        double[] moments = logMoments(response);
        Line line = new Line(link, link == Link.PROBIT ? 0 : moments[0]);
        Hyperparameter shape = priors.positive("family.shape", Prior.lognormal(0, 2), 1 / moments[1]);
        return new Observed(response, line) {
            @Override
            public List<Hyperparameter> hyperparameters() {
                return List.of(shape);
            }

            @Override
            public double centre() {
                return moments[0] - line.origin - StatUtils.mean(response.offset());
            }

            @Override
            public Likelihood at(double[] theta) {
                return new Lifetimes(
                        times,
                        Law.of(link),
                        line.isAccelerated() ? -Math.exp(theta[0]) : 1,
                        line.level(theta),
                        (row, level) -> theta[0] - Math.log(times.left()[row]));
            }

            @Override
            public void describe(double[] theta, JsonObject summary) {
                super.describe(theta, summary);
                summary.object("survival").put("timeScale", Math.exp(line.origin));
            }
        };
    }
}
