package org.posterra.terms.dense;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.osgi.service.component.annotations.Component;
import org.posterra.core.json.JsonObject;
import org.posterra.model.Summary;
import org.posterra.model.explanation.Explained;
import org.posterra.model.explanation.Wording;
import org.posterra.model.formula.Arguments;
import org.posterra.model.formula.Expression;
import org.posterra.model.prior.Prior;
import org.posterra.model.term.Basis;
import org.posterra.model.term.Term;
import org.posterra.model.term.TermContext;
import org.posterra.model.term.TermType;
import org.posterra.numeric.Correlation;
import org.posterra.space.Sites;
import org.posterra.space.covariance.Covariance;
import org.posterra.space.meshing.MeshPlanner;

/**
 * {@code grf(model=, power=, smoothness=)}: a Gaussian field with an exact covariance, which is dense. The correlation
 * at distance h is exponential, exp(-h / range); powered, exp(-(h / range)^power); or Matérn in h / range.
 */
@Component(service = TermType.class)
public final class Grf implements TermType, Explained {
    static final String NAME = "grf";

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public Term create(Expression.Call call, TermContext context) {
        Arguments arguments = new Arguments(call, 0, 0, "model", "power", "smoothness");
        String model = arguments.choice("model", Correlation.EXPONENTIAL, Correlation.POWERED, Correlation.MATERN);
        OptionalDouble power = arguments.positive("power");
        OptionalDouble smoothness = arguments.positive("smoothness");
        if ((power.isPresent() && !model.equals(Correlation.POWERED))
                || (smoothness.isPresent() && !model.equals(Correlation.MATERN))) {
            throw arguments.fault("power is for model=powered, and smoothness for model=matern.");
        }
        if (power.orElse(1) < 0.3 || power.orElse(1) >= 2 || smoothness.orElse(1) < 0.3 || smoothness.orElse(1) > 2.5) {
            throw arguments.fault("power must be at least 0.3 and below 2, and smoothness from 0.3 to 2.5.");
        }
        Correlation correlation = new Correlation(model, power.orElse(smoothness.orElse(1)));
        MeshPlanner.requireSpread(context.used().sites());
        Sites.Distinct distinct = context.used().sites().distinct();
        // The prior of Zhou and Hanson (2018), whose mode leaves a correlation of 0.001 across the whole of the data.
        double range = distinct.places().diameter() / correlation.reach(0.001);
        return new GaussianField(
                distinct,
                new Covariance(correlation, 1, range),
                List.of(
                        context.priors().rangeOrDecay(NAME, Prior.gamma(2, range), range / 2),
                        context.sigma(arguments).alsoAs(NAME + ".variance", sigma -> sigma * sigma)));
    }

    @Override
    public Basis read(JsonObject json) {
        return json.has("noise")
                ? Smoothed.fromJson(json)
                : new Interpolated(
                        Sites.fromJson(json.object("sites")), Covariance.fromJson(json.object("covariance")));
    }

    @Override
    public List<String> findings(String label, Summary summary, Wording wording) {
        return summary.parameter(label + ".sigma").map(sigma -> wording.spatialSize(sigma.q50())).stream()
                .toList();
    }

    @Override
    public Optional<String> parameterHint() {
        return Optional.of(
                "The range of grf scales distance: an exponential correlation is 0.37 there, and 0.05 at three times that.");
    }
}
