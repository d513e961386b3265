package org.posterra.lattice;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.posterra.model.Fit;
import org.posterra.model.FixedEffects;
import org.posterra.model.prior.Prior;
import org.posterra.numeric.Dense;
import org.posterra.numeric.Variates;
import org.posterra.numeric.Vectors;

/** The joint normal prior of the parameters, given the precision of each lag that has an unknown one. */
record LagPriors(Conditionals conditionals) {
    /** The precisions at their prior means, or one where there is none. */
    double[] start() {
        return conditionals.lags.stream()
                .mapToDouble(lag -> lag.precision
                        .map(prior -> prior.first() / prior.second())
                        .orElse(1.0))
                .toArray();
    }

    /** Conjugate draws of the precisions. */
    double[] draw(double[] parameters, RandomGenerator random) {
        double[] precisions = start();
        int next = conditionals.model.fixed().names().size();
        for (int t = 0; t < precisions.length; t++) {
            LagTerm lag = conditionals.lags.get(t);
            double[] own = Arrays.copyOfRange(parameters, next, next + lag.free());
            next += own.length;
            precisions[t] = lag.precision
                    .map(prior -> Math.exp(Variates.logGamma(prior.first() + own.length / 2.0, random))
                            / (prior.second() + Vectors.dot(own, own) / 2))
                    .orElse(1.0);
        }
        return precisions;
    }

    /** The intercept's default prior is for a cell whose neighbours have their mean value, so the values' origin does not matter. */
    Newton.Penalty given(double[] precisions) {
        FixedEffects fixed = conditionals.model.fixed();
        int count = fixed.names().size();
        int size = conditionals.size;
        double[] mean = conditionals.start();
        double[][] precision = new double[size][size];
        IntStream.range(0, count)
                .forEach(i -> Arrays.setAll(
                        precision[i], j -> j < count ? fixed.structure().get(0).get(i, j) : 0));
        double[][] shear = new double[size][size];
        IntStream.range(0, size).forEach(j -> shear[j][j] = 1);
        boolean centred =
                fixed.names().contains(Fit.INTERCEPT) && fixed.priors().get(0).isDefault();
        int next = count;
        for (int t = 0; t < precisions.length; t++) {
            LagTerm lag = conditionals.lags.get(t);
            double level = centred ? StatUtils.mean(lag.basis.cells().known()) : 0;
            for (Prior normal : lag.normals) {
                mean[next] = lag.precision.isPresent() ? 0 : normal.first();
                precision[next][next] = lag.precision.isPresent() ? precisions[t] : 1 / normal.second();
                shear[next][0] += level;
                mean[0] -= level * mean[next++];
            }
        }
        return new Newton.Penalty(mean, Dense.sandwich(shear, precision));
    }
}
