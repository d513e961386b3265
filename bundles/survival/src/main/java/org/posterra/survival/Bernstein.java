package org.posterra.survival;

import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.osgi.service.component.annotations.Component;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.model.family.Baseline;
import org.posterra.model.family.Family;
import org.posterra.model.family.Link;
import org.posterra.model.family.Observations;
import org.posterra.model.family.Response;
import org.posterra.model.prior.Priors;
import org.posterra.model.settings.Configurable;
import org.posterra.model.settings.Setting;

/** Families whose baseline is a {@linkplain BernsteinCurve Bernstein polynomial} about a parametric centre. */
public abstract class Bernstein extends SurvivalFamily implements Configurable {
    private static final String CENTRE = "centre";
    private static final Map<String, Link> CENTRES =
            Map.of("weibull", Link.CLOGLOG, "loglogistic", Link.LOGIT, "lognormal", Link.PROBIT);

    private final BernsteinBaseline baseline;

    Bernstein(String name, Link link, boolean accelerated, Link centre) {
        super(name);
        baseline = new BernsteinBaseline(link, accelerated, centre);
    }

    /** Proportional hazards: S(t) = S0(t)^exp(eta). */
    @Component(service = Family.class)
    public static final class Hazards extends Bernstein {
        public Hazards() {
            super("bernstein-ph", Link.CLOGLOG, false, Link.LOGIT);
        }
    }

    /** Proportional odds: the odds of the event by any time are exp(eta) times the baseline's. */
    @Component(service = Family.class)
    public static final class Odds extends Bernstein {
        public Odds() {
            super("bernstein-po", Link.LOGIT, false, Link.LOGIT);
        }
    }

    /** Accelerated failure time: S(t) = S0(t exp(-eta)), so a positive effect lengthens survival. */
    @Component(service = Family.class)
    public static final class Accelerated extends Bernstein {
        public Accelerated() {
            super("bernstein-aft", Link.LOGIT, true, Link.LOGIT);
        }
    }

    @Override
    public boolean absorbsIntercept() {
        return true;
    }

    @Override
    public List<Setting> settings() {
        return List.of(Setting.word(
                        CENTRE,
                        "the distribution about which the baseline varies.",
                        "loglogistic",
                        "weibull",
                        "lognormal")
                .byDefault("loglogistic"));
    }

    @Override
    public Family with(Map<String, String> options) {
        Link centre = CENTRES.get(options.getOrDefault(CENTRE, "loglogistic"));
        if (centre == null) {
            throw new InputException("--centre must be one of: " + Words.list(new TreeSet<>(CENTRES.keySet())) + ".");
        }
        return new Bernstein(name(), baseline.link(), baseline.isAccelerated(), centre) {};
    }

    @Override
    public Baseline readBaseline(JsonObject json) {
        return new BernsteinBaseline(baseline.link(), baseline.isAccelerated(), Link.valueOf(json.text(CENTRE)));
    }

    @Override
    public Observations observe(Response response, Link link, Priors priors) {
        double[] moments = logMoments(response);
        return new BernsteinObservations(
                response, baseline, new double[] {-moments[0], -Math.log(moments[1])}, new double[][] {{1, 0}, {0, 1}});
    }
}
