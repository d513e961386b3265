package org.posterra.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.posterra.model.family.Likelihood;
import org.posterra.model.family.Observations;
import org.posterra.model.family.Response;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.term.Term;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SparseRows;

/**
 * A latent Gaussian model bound to its data: observation i depends on eta_i = offset_i + (A x)_i, and x has a Gaussian
 * prior. The hyperparameters, theta, are those of each term in turn and then the family's. Immutable.
 */
public final class Model {
    private final FixedEffects fixed;
    private final List<Term> terms;
    private final Response response;
    private final Observations observations;
    private final Design design;
    private final SparseRows matrix;
    private final List<Hyperparameter> hyperparameters;

    /** The design's bases are replaced by those of the terms. */
    Model(FixedEffects fixed, List<Term> latent, Response response, Observations observations, Design design) {
        this.fixed = fixed;
        this.terms = Stream.concat(Stream.of(fixed), latent.stream()).toList();
        this.response = response;
        this.observations = observations;
        this.design = new Design(
                terms.stream().map(Term::basis).toList(), design.offsets(), design.covariates(), design.link());
        this.matrix = this.design.rowsOf(response.table());
        this.hyperparameters = Stream.concat(
                        terms.stream().flatMap(term -> term.hyperparameters().stream()),
                        observations.hyperparameters().stream())
                .toList();
    }

    /** The first of {@link #terms}. */
    public FixedEffects fixed() {
        return fixed;
    }

    public List<Term> terms() {
        return terms;
    }

    public Response response() {
        return response;
    }

    public Observations observations() {
        return observations;
    }

    public Design design() {
        return design;
    }

    /** A. */
    public SparseRows matrix() {
        return matrix;
    }

    public List<Hyperparameter> hyperparameters() {
        return hyperparameters;
    }

    /** Each observation's linear predictor for a latent vector. */
    public double[] eta(double[] x) {
        double[] eta = matrix.times(x);
        Vectors.addScaled(eta, 1, response.offset());
        return eta;
    }

    /** One term's part of theta. */
    public double[] thetaOf(int term, double[] theta) {
        int first = terms.stream()
                .limit(term)
                .mapToInt(before -> before.hyperparameters().size())
                .sum();
        return Arrays.copyOfRange(
                theta, first, first + terms.get(term).hyperparameters().size());
    }

    /** The family's part of theta. */
    public double[] familyTheta(double[] theta) {
        return Arrays.copyOfRange(
                theta, theta.length - observations.hyperparameters().size(), theta.length);
    }

    public Likelihood likelihood(double[] theta) {
        return observations.at(familyTheta(theta));
    }

    /** The log prior density of theta. */
    public double logPrior(double[] theta) {
        return IntStream.range(0, theta.length)
                .mapToDouble(j -> hyperparameters.get(j).logPrior().applyAsDouble(theta[j]))
                .sum();
    }

    /** The model with each term {@linkplain Term#adapt adapted} to an estimate of theta; empty if none changes. */
    public Optional<Model> adapt(double[] theta) {
        List<Term> latent = new ArrayList<>();
        boolean changed = false;
        for (int t = 1; t < terms.size(); t++) {
            Optional<Term> adapted = terms.get(t).adapt(thetaOf(t, theta));
            changed |= adapted.isPresent();
            latent.add(adapted.orElse(terms.get(t)));
        }
        return changed ? Optional.of(new Model(fixed, latent, response, observations, design)) : Optional.empty();
    }
}
