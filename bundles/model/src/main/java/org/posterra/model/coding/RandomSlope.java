package org.posterra.model.coding;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.model.formula.Arguments;
import org.posterra.model.formula.Expression;
import org.posterra.model.formula.Variables;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.prior.Truth;
import org.posterra.model.term.Basis;
import org.posterra.model.term.Bounded;
import org.posterra.model.term.ContinuousBasis;
import org.posterra.model.term.Guess;
import org.posterra.model.term.Reaching;
import org.posterra.model.term.Temporal;
import org.posterra.model.term.Term;
import org.posterra.model.term.TermContext;
import org.posterra.model.term.TermType;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.numeric.sparse.SymmetricMatrix;

/**
 * A latent term times a covariate, written with the setting {@code slope=x}: {@code iid(region, slope=x)} gives each
 * region its own coefficient of x, as a departure from the fixed one. With {@code centre=true} it multiplies x less its mean.
 *
 * @param cautions what is doubtful about the covariate
 */
public record RandomSlope(Term inner, SlopeBasis basis, List<String> cautions) implements Bounded, Reaching {
    public static final String SETTING = "slope";
    public static final String CENTRE = "centre";

    /** A covariate whose mean is so many standard deviations from zero is nearly a constant. */
    private static final double OFF_CENTRE = 3;

    /** The term for a call, as a slope if it has that setting. */
    public static Term create(TermType type, Expression.Call call, TermContext context) {
        Map<String, Expression> settings = new HashMap<>(call.settings());
        Expression covariate = settings.remove(SETTING);
        if (covariate == null) {
            return type.create(call, context);
        }
        Map<String, Expression> own = new HashMap<>(settings);
        own.keySet().retainAll(List.of(CENTRE));
        settings.remove(CENTRE);
        double[] given = Variables.finiteNumbers(covariate, context.used());
        double mean = StatUtils.mean(given);
        double centre =
                new Arguments(new Expression.Call(call.function(), List.of(), own), 0, 0, CENTRE).flag(CENTRE, false)
                        ? mean
                        : 0;
        double[] values = Vectors.map(given, value -> value - centre);
        double typical = Math.sqrt(Vectors.dot(values, values) / values.length);
        if (!(typical > 1e-12 * Math.abs(centre))) {
            throw new InputException("In the formula's " + call.text() + ", " + Words.quote(covariate.text())
                    + (centre == 0 ? " is zero" : " is the same") + " everywhere. Remove the term.");
        }
        Guess guess = context.guess();
        Term inner = type.create(
                new Expression.Call(call.function(), call.arguments(), settings),
                new TermContext(
                        context.all(),
                        context.used(),
                        context.priors(),
                        context.spread() / typical,
                        context.boundary(),
                        context.areas(),
                        context.terms(),
                        ":" + covariate.text(),
                        context.seed(),
                        new Guess(
                                guess.values(), guess.information() * typical * typical, guess.gains(), guess.rough()),
                        context.workshop(),
                        context.progress()));
        Basis basis = inner.basis();
        if (basis instanceof Temporal
                || (basis.isSpatial() && basis.areas().isEmpty() && !(basis instanceof ContinuousBasis))) {
            throw new InputException("In the formula's " + call.text() + ": this term cannot be a slope."
                    + (basis instanceof Temporal
                            ? " A slope cannot change with time=; give it a term of its own."
                            : " Use a term on areas or groups, or another field."));
        }
        boolean nearlyConstant = basis instanceof ContinuousBasis
                && Math.abs(mean - centre) > OFF_CENTRE * Math.sqrt(StatUtils.variance(given));
        return new RandomSlope(
                inner,
                SlopeBasis.of(basis, covariate, centre),
                nearlyConstant
                        ? List.of(Words.quote(covariate.text())
                                + " varies little beside its mean, so its local coefficient takes up the pattern of the response's level. Add centre=true to "
                                + call.text() + ".")
                        : List.of());
    }

    @Override
    public List<Hyperparameter> hyperparameters() {
        return inner.hyperparameters();
    }

    @Override
    public List<SymmetricMatrix> structure() {
        return inner.structure();
    }

    @Override
    public double[] weights(double[] theta) {
        return inner.weights(theta);
    }

    @Override
    public double logDeterminant(double[] theta) {
        return inner.logDeterminant(theta);
    }

    @Override
    public SparseRows properConstraints() {
        return inner.properConstraints();
    }

    @Override
    public double[] internal(Truth truth) {
        return inner.internal(truth);
    }

    @Override
    public boolean isEntrywise() {
        return inner.isEntrywise();
    }

    @Override
    public Basis settle(double[] theta) {
        return basis.with(inner.settle(theta));
    }

    @Override
    public Basis settle(double[] theta, List<double[]> sample, double[] weights) {
        return basis.with(inner.settle(theta, sample, weights));
    }

    @Override
    public Slope slope(double[] theta, int index) {
        return inner.slope(theta, index);
    }

    @Override
    public Optional<Term> adapt(double[] theta) {
        return inner.adapt(theta).map(better -> new RandomSlope(better, basis.with(better.basis()), cautions));
    }

    @Override
    public double[] shortfall(double[] theta) {
        return inner instanceof Bounded bounded ? bounded.shortfall(theta) : new double[theta.length];
    }

    @Override
    public double[] floors() {
        return inner instanceof Bounded bounded ? bounded.floors() : new double[0];
    }

    @Override
    public double reach(double[] theta) {
        return inner instanceof Reaching field ? field.reach(theta) : 0;
    }

    @Override
    public double logPriorCoupling(double[] theta) {
        return inner.logPriorCoupling(theta);
    }

    @Override
    public Map<String, ToDoubleFunction<double[]>> combined(double[] centre) {
        return inner.combined(centre);
    }

    @Override
    public Map<String, ToDoubleFunction<double[]>> combined() {
        return inner.combined();
    }

    @Override
    public SparseRows constraints() {
        return inner.constraints();
    }

    @Override
    public List<String> warnings(double[] theta) {
        return Stream.concat(cautions.stream(), inner.warnings(theta).stream()).toList();
    }

    @Override
    public void describe(JsonObject summary) {
        inner.describe(summary);
    }
}
