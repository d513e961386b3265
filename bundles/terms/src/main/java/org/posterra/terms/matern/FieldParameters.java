package org.posterra.terms.matern;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.prior.Prior;
import org.posterra.model.prior.Transformed;
import org.posterra.model.prior.Truth;
import org.posterra.model.term.Guess;
import org.posterra.model.term.TermContext;
import org.posterra.numeric.Vectors;
import org.posterra.space.covariance.Matern;
import org.posterra.space.covariance.Stretch;

/**
 * The hyperparameters of a field in space: the log range and log sigma of each scale, then those of any {@link Anisotropy}.
 * A theta may go on beyond them.
 */
final class FieldParameters {
    private final String label;
    private final List<Hyperparameter> list = new ArrayList<>();
    private final List<ToDoubleFunction<Stretch>> shifts = new ArrayList<>();
    private final Optional<Anisotropy> anisotropy;

    FieldParameters(String label, Request request, Layout layout, TermContext context) {
        this.label = label;
        Map<String, Double> guessed = context.guess().values();
        boolean directed = request.anisotropic()
                || guessed.containsKey(Anisotropy.names(label).get(0));
        anisotropy = directed ? Optional.of(new Anisotropy(label, context.priors())) : Optional.empty();
        double extent = layout.sites().extent();
        boolean two = request.scales() == Request.Scales.TWO
                || (request.scales() == Request.Scales.AUTO && guessed.containsKey(broad() + ".range"));
        addScale(label, Prior.pc(layout.shortRange(), 0.05), extent / (two ? 20 : 5), context);
        if (request.scales() != Request.Scales.ONE) {
            // Asked for even if unused, so that a prior on a field which may be added is not refused.
            addScale(broad(), Prior.pc(extent / 10, 0.05), extent / 2, context);
            list.subList(two ? 4 : 2, 4).clear();
        }
        anisotropy.ifPresent(own -> list.addAll(own.hyperparameters()));
    }

    /** With a direction, the range that is reported is not the one that is searched. */
    private void addScale(String owner, Prior ofRange, double start, TermContext context) {
        Hyperparameter range = context.priors().range(owner + ".range", ofRange, start);
        list.add(new Hyperparameter(
                range.name(),
                range.scale(),
                range.start(),
                range.logPrior(),
                range.prior(),
                Map.of(),
                anisotropy.isEmpty()));
        list.add(context.priors().sigma(owner, Prior.pc(2 * context.spread(), 0.05), context.spread() / 2));
        anisotropy.ifPresent(own -> shifts.add(own.shift(context.priors().inForce(range.name(), ofRange))));
    }

    String label() {
        return label;
    }

    String broad() {
        return label + Spde.BROAD;
    }

    List<Hyperparameter> list() {
        return List.copyOf(list);
    }

    boolean isDirected() {
        return anisotropy.isPresent();
    }

    int scales() {
        return list.size() / 2 - (isDirected() ? 1 : 0);
    }

    /** From a theta that holds nothing more. */
    static Matern field(double[] theta, boolean directed) {
        int end = theta.length - 2;
        return directed
                ? new Matern(new Stretch(theta[end], theta[end + 1]), Arrays.copyOf(theta, end))
                : new Matern(theta);
    }

    Matern field(double[] theta) {
        return field(Arrays.copyOf(theta, list.size()), isDirected());
    }

    Matern start(Guess guess) {
        return field(list.stream().mapToDouble(guess::of).toArray());
    }

    double logPriorCoupling(double[] theta) {
        if (anisotropy.isEmpty()) {
            return 0;
        }
        Stretch stretch = field(theta).stretch();
        double sum = anisotropy.get().logDensity(stretch);
        for (int s = 0; s < scales(); s++) {
            DoubleUnaryOperator own = list.get(2 * s).logPrior();
            sum += own.applyAsDouble(theta[2 * s] + shifts.get(s).applyAsDouble(stretch))
                    - own.applyAsDouble(theta[2 * s]);
        }
        return sum;
    }

    /** The axes, their ratio, and an angle that lies within a right angle of the centre's. */
    Map<String, ToDoubleFunction<double[]>> combined(double[] centre) {
        Map<String, ToDoubleFunction<double[]>> reported = new LinkedHashMap<>();
        if (isDirected()) {
            ToDoubleFunction<double[]> logRatio =
                    theta -> field(theta).stretch().logRatio();
            IntStream.range(0, scales())
                    .forEach(s -> reported.put(
                            list.get(2 * s).name(),
                            new Transformed(theta -> theta[2 * s] + logRatio.applyAsDouble(theta) / 2, Math::exp)));
            reported.put(
                    label + ".minorRange",
                    new Transformed(theta -> theta[0] - logRatio.applyAsDouble(theta) / 2, Math::exp));
            reported.put(label + ".ratio", new Transformed(logRatio, value -> Math.exp(Math.max(0, value))));
            double middle = field(centre).stretch().bearing();
            reported.put(
                    label + ".angle",
                    theta -> middle + Math.IEEEremainder(field(theta).stretch().bearing() - middle, 180));
        }
        return reported;
    }

    double[] internal(Truth truth) {
        double[] theta =
                list.stream().limit(2L * scales()).mapToDouble(truth::internal).toArray();
        if (!isDirected()) {
            return theta;
        }
        double ratio = truth.value(label + ".ratio", 1);
        if (ratio < 1) {
            throw new InputException("The --parameter " + Words.quote(label + ".ratio") + " must be 1 or more.");
        }
        IntStream.range(0, scales()).forEach(s -> theta[2 * s] -= Math.log(ratio) / 2);
        Stretch stretch = Stretch.of(ratio, truth.value(label + ".angle", 0));
        return Vectors.join(theta, stretch.first(), stretch.second());
    }
}
