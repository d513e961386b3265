package org.posterra.lattice;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.posterra.model.Design;
import org.posterra.model.Model;
import org.posterra.model.family.Likelihood;
import org.posterra.model.family.Link;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SparseRows;

/**
 * The log pseudo-likelihood, the sum of each cell's log probability given its neighbours (Besag 1975), as a function of
 * the parameters: the fixed effects' nodes, then each lag's free coefficients.
 */
final class Conditionals {
    final Model model;
    final List<LagTerm> lags;
    final int size;

    /** For each node, its parameter, and the second parameter that it is the product with, or -1. */
    private final int[] first;

    private final int[] second;

    Conditionals(Model model) {
        this.model = model;
        lags = model.terms().stream().skip(1).map(LagTerm.class::cast).toList();
        first = IntStream.range(0, model.design().size()).toArray();
        second = new int[first.length];
        Arrays.fill(second, -1);
        int node = model.fixed().names().size();
        int next = node;
        for (LagTerm lag : lags) {
            for (int k = 0; k < lag.basis.size(); k++, node++) {
                Direction direction = lag.basis.directions().get(k);
                first[node] = next + (k < lag.free() ? k : direction.vertical());
                second[node] = k < lag.free() ? -1 : next + direction.horizontal();
            }
            next += lag.free();
        }
        size = next;
    }

    static Optional<String> refusal(Model model) {
        if (model.terms().size() < 2 || !model.terms().stream().skip(1).allMatch(LagTerm.class::isInstance)) {
            return Optional.of("it needs lag(), and no other latent term.");
        }
        return model.family().name().equals("binomial") && model.isPlain()
                ? Optional.empty()
                : Optional.of("it needs --family binomial, and no censored values.");
    }

    /** The names of the nodes. */
    List<String> names() {
        return Stream.concat(
                        model.fixed().names().stream(),
                        lags.stream()
                                .flatMap(lag ->
                                        IntStream.range(0, lag.basis.size()).mapToObj(lag::name)))
                .toList();
    }

    /** The name of a parameter. */
    String name(int parameter) {
        return names().get(IntStream.range(0, first.length)
                .filter(node -> first[node] == parameter)
                .findFirst()
                .orElseThrow());
    }

    double[] start() {
        return Arrays.copyOf(model.fixed().mean(), size);
    }

    double[] nodes(double[] parameters) {
        return IntStream.range(0, first.length)
                .mapToDouble(node -> parameters[first[node]] * (second[node] < 0 ? 1 : parameters[second[node]]))
                .toArray();
    }

    /** The derivatives of the nodes, by rows. */
    double[][] jacobian(double[] parameters) {
        double[][] jacobian = new double[first.length][size];
        for (int node = 0; node < first.length; node++) {
            jacobian[node][first[node]] = second[node] < 0 ? 1 : parameters[second[node]];
            if (second[node] >= 0) {
                jacobian[node][second[node]] = parameters[first[node]];
            }
        }
        return jacobian;
    }

    /** The derivative of one observation's eta. */
    double[] slope(int row, double[] parameters) {
        SparseRows a = model.matrix();
        double[] slope = new double[size];
        for (int p = a.start(row); p < a.start(row + 1); p++) {
            int node = a.column(p);
            slope[first[node]] += a.value(p) * (second[node] < 0 ? 1 : parameters[second[node]]);
            if (second[node] >= 0) {
                slope[second[node]] += a.value(p) * parameters[first[node]];
            }
        }
        return slope;
    }

    double[] eta(double[] parameters) {
        return model.eta(nodes(parameters));
    }

    Likelihood likelihood() {
        return model.likelihood(new double[0]);
    }

    /** The value, the score and minus the Hessian. */
    record Local(double value, double[] score, double[][] information) {}

    /** With one observation left out, unless that is -1. */
    Local expand(double[] parameters, int without) {
        double[] eta = eta(parameters);
        Likelihood likelihood = likelihood();
        double[] derivatives = new double[4];
        double[] slopes = new double[eta.length];
        double[] score = new double[size];
        double[][] information = new double[size][size];
        double value = 0;
        for (int row = 0; row < eta.length; row++) {
            if (row != without) {
                likelihood.derivatives(row, eta[row], derivatives);
                double[] slope = slope(row, parameters);
                value += derivatives[0];
                slopes[row] = derivatives[1];
                Vectors.addScaled(score, derivatives[1], slope);
                IntStream.range(0, size)
                        .forEach(j -> Vectors.addScaled(information[j], -derivatives[2] * slope[j], slope));
            }
        }
        double[] byNode = model.matrix().transposeTimes(slopes);
        for (int node = 0; node < first.length; node++) {
            if (second[node] >= 0) {
                information[first[node]][second[node]] -= byNode[node];
                information[second[node]][first[node]] -= byNode[node];
            }
        }
        return new Local(value, score, information);
    }

    /** The expected information if the cells were independent. */
    double[][] expectedInformation(double[] parameters) {
        double[] eta = eta(parameters);
        Link link = model.design().link();
        double[][] information = new double[size][size];
        for (int row = 0; row < eta.length; row++) {
            double mean = link.invert(eta[row]);
            double rise = (link.invert(eta[row] + 1e-4) - link.invert(eta[row] - 1e-4)) / 2e-4;
            double weight = model.response().trials()[row] * rise * rise / Math.max(1e-15, mean * (1 - mean));
            double[] slope = slope(row, parameters);
            IntStream.range(0, size).forEach(j -> Vectors.addScaled(information[j], weight * slope[j], slope));
        }
        return information;
    }

    /** The design to predict with. */
    Design settle(double[] nodes) {
        Design design = model.design();
        for (int t = 1; t <= lags.size(); t++) {
            design = design.with(
                    t, lags.get(t - 1).basis.settled(Arrays.copyOfRange(nodes, design.start(t), design.start(t + 1))));
        }
        return design;
    }
}
