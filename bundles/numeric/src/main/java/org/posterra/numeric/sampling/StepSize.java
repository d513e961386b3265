package org.posterra.numeric.sampling;

/** A step length that is steered towards an acceptance rate by ever smaller corrections (Robbins and Monro 1951). */
public final class StepSize {
    private final double target;
    private final double longest;
    private double length;
    private int corrections;

    public StepSize(double start, double longest, double target) {
        this.length = start;
        this.longest = longest;
        this.target = target;
    }

    public double length() {
        return length;
    }

    /** Learns from the log of a proposal's acceptance ratio; NaN counts as a certain rejection. */
    public void learn(double logRatio) {
        double acceptance = Double.isNaN(logRatio) ? 0 : Math.exp(Math.min(0, logRatio));
        length = Math.min(longest, length * Math.exp((acceptance - target) / Math.pow(++corrections + 2.0, 0.6)));
    }

    /** Makes the corrections large again, after what is being stepped through has changed. */
    public void restart() {
        corrections = 0;
    }
}
