package org.posterra.numeric.sampling;

import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.posterra.numeric.DenseCholesky;
import org.posterra.numeric.Differentiable;
import org.posterra.numeric.Variates;
import org.posterra.numeric.Vectors;

/**
 * Hamiltonian Monte Carlo for a few dozen parameters (Neal 2011). Step lengths and counts are jittered; the mass
 * matrix is dense, and learnt with the step length during warm-up. One instance serves one chain.
 */
public final class Hamiltonian {
    private static final double[] WINDOW_ENDS = {0.08, 0.2, 0.4, 0.8, Double.POSITIVE_INFINITY};
    private static final double LONGEST_PATH = 3;
    private static final int MOST_STEPS = 60;

    private final StepSize step = new StepSize(0.2, 1.5, 0.8);
    private final List<double[]> window = new ArrayList<>();
    private DenseCholesky root;
    private int windows;

    /** Starts from a guess at each parameter's standard deviation. */
    public Hamiltonian(double[] sds) {
        root = new DenseCholesky(sds.length);
        IntStream.range(0, sds.length).forEach(i -> root.row(i)[i] = sds[i] * sds[i]);
        root.factor(sds.length);
    }

    /** The next state. {@code warmUp} is the share of the warm-up that is done; from 1 on, nothing is learnt. */
    public double[] step(Differentiable logDensity, double[] from, double warmUp, RandomGenerator random) {
        double length = step.length() * (0.4 + random.nextDouble());
        int steps = 1 + (int) (Math.min(MOST_STEPS, LONGEST_PATH / step.length()) * (0.4 + 0.6 * random.nextDouble()));
        double[] momentum = Variates.normals(from.length, random);
        Differentiable.Place place = logDensity.start(from);
        double before = place.value() - Vectors.dot(momentum, momentum) / 2;
        for (int k = 0; k < steps && Double.isFinite(place.value()); k++) {
            Vectors.addScaled(momentum, k == 0 ? length / 2 : length, root.transposeTimes(place.gradient()));
            place = place.moveTo(Vectors.plus(place.position(), length, root.times(momentum)));
        }
        Vectors.addScaled(momentum, length / 2, root.transposeTimes(place.gradient()));
        double logRatio = place.value() - Vectors.dot(momentum, momentum) / 2 - before;
        double[] next = logRatio > -random.nextExponential() ? place.position() : from;
        if (warmUp < 1) {
            learn(next, logRatio, warmUp);
        }
        return next;
    }

    private void learn(double[] state, double logRatio, double warmUp) {
        step.learn(logRatio);
        window.add(state.clone());
        if (warmUp >= WINDOW_ENDS[windows] && window.size() > state.length) {
            root = Cloud.of(window).root();
            windows++;
            window.subList(0, window.size() / 2).clear();
            step.restart();
        }
    }
}
