package org.posterra.terms.matern;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.posterra.core.json.JsonObject;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.term.Basis;
import org.posterra.model.term.Doubting;
import org.posterra.model.term.Extensible;
import org.posterra.model.term.Guess;
import org.posterra.model.term.Term;
import org.posterra.numeric.sparse.SymmetricMatrix;
import org.posterra.space.covariance.Stretch;

/** The term {@code spde} on one choice of nodes. */
final class MaternField extends Field implements Extensible, Doubting {
    /** What a direction must add to the log likelihood to be worth a word: for two parameters, the 0.1% point of the likelihood ratio. */
    private static final double STRONG_GAIN = 6.9;

    /** With many rows any small stretch is sure, and changes no map. */
    private static final double LEAST_RATIO = 1.5;

    private final Nodes nodes;
    private final Basis basis;

    MaternField(FieldParameters parameters, Representations representations, Representations.Choice choice) {
        super(parameters, representations, choice);
        nodes = choice.nodes();
        basis = nodes.basis(parameters.start(Guess.NONE), scope);
    }

    @Override
    Term on(Representations.Choice other) {
        return new MaternField(parameters, representations, other);
    }

    @Override
    public Basis basis() {
        return basis;
    }

    @Override
    public Basis settle(double[] theta) {
        return nodes.basis(parameters.field(theta), scope);
    }

    @Override
    public Basis settle(double[] theta, List<double[]> sample, double[] weights) {
        return nodes.basis(
                MeanCovariance.of(
                        sample.stream().map(parameters::field).toList(),
                        weights,
                        nodes.isEntrywise() && parameters.scales() == 1),
                scope);
    }

    @Override
    public List<Hyperparameter> hyperparameters() {
        return parameters.list();
    }

    @Override
    public List<SymmetricMatrix> structure() {
        return nodes.structure();
    }

    @Override
    public boolean isEntrywise() {
        return nodes.isEntrywise();
    }

    @Override
    public double[] weights(double[] theta) {
        return nodes.weights(theta);
    }

    @Override
    public double logDeterminant(double[] theta) {
        return nodes.logDeterminant(theta);
    }

    @Override
    public Slope slope(double[] theta, int index) {
        return nodes.slope(theta, index);
    }

    /** One range is a compromise between two, so they start on either side of it, and about as rough as it is. */
    @Override
    public Map<String, Double> extension(double[] theta) {
        if (representations.request().scales() != Request.Scales.AUTO || parameters.scales() > 1) {
            return Map.of();
        }
        double logExtent = Math.log(layout.sites().extent());
        double fine = Math.min(theta[0] - 0.7, logExtent - 2.7);
        return Map.of(
                parameters.label() + ".range",
                fine,
                parameters.label() + ".sigma",
                theta[1] + 0.8 * (fine - theta[0]),
                parameters.broad() + ".range",
                Math.max(theta[0] + 0.4, logExtent - 1.1),
                parameters.broad() + ".sigma",
                theta[1] - 0.3);
    }

    @Override
    public Map<String, Double> trial() {
        return Anisotropy.names(parameters.label()).stream()
                .filter(any -> representations.request().leavesDirectionOpen() && !layout.isOnGlobe())
                .collect(Collectors.toMap(name -> name, name -> 0.0));
    }

    @Override
    public Optional<String> advice(double[] theta, double gain) {
        Stretch stretch = parameters.field(theta).stretch();
        return Optional.of("The pattern has a direction: in a trial it reached about "
                        + Math.round(10 * stretch.ratio()) / 10.0 + " times as far along the bearing "
                        + Math.round(stretch.bearing()) + " degrees as across it, which raised the log likelihood by "
                        + Math.round(gain)
                        + ". This map ignores that. Add --anisotropic, or write spde(anisotropic=true) in a formula.")
                .filter(any -> gain > STRONG_GAIN && stretch.ratio() > LEAST_RATIO);
    }

    /** A slope's nodes are those of the summary only if there is no other field. */
    @Override
    public void describe(JsonObject summary) {
        JsonObject field = new JsonObject().put("heldOn", heldOn()).put("scales", parameters.scales());
        Optional.ofNullable(representations.guess().gains().get(parameters.label()))
                .ifPresent(gain -> field.put("broadGain", gain));
        boolean level = parameters.label().equals(Spde.NAME);
        if (!level) {
            describeNodes(field);
        }
        if (level || !summary.has("mesh")) {
            describeNodes(summary);
        }
        summary.put(level ? "field" : parameters.label(), field);
    }
}
