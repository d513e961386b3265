package org.posterra.mcmc;

import java.util.Arrays;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.posterra.core.InputException;
import org.posterra.model.Model;
import org.posterra.model.family.Likelihood;
import org.posterra.model.family.Observations;
import org.posterra.numeric.Variates;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sampling.StepSize;
import org.posterra.numeric.sparse.ConstrainedGaussian;

/**
 * One Markov chain. A sweep moves the hyperparameters and the latent vector as one block (Knorr-Held and Rue 2002),
 * keeping the latent vector's standard scores under the {@link Surrogate}; then moves those scores by Hamiltonian
 * steps that are exact for the Gaussian part (Shahbaba et al. 2014); then the hyperparameters given the latent vector.
 */
final class Chain {
    private static final int MOST_STEPS = 48;
    private static final int MOST_STARTS = 20;

    private final Model model;
    private final Blocks blocks;
    private final RandomGenerator random;
    private final SliceSteps slices;
    private final Optional<Observations.Sampler> familySampler;
    private final StepSize walk;
    private final StepSize angle = new StepSize(0.5, Math.PI / 2, 0.8);
    private final int jointMoves;
    private ConstrainedGaussian spare;
    private Surrogate surrogate;
    private Proposal proposal;
    private State state;
    private int moves;
    private int accepted;

    /** Where a chain is. No array in it is ever changed. */
    record State(
            double[] theta,
            Likelihood likelihood,
            Surrogate.Gaussian gaussian,
            double[] z,
            double[] x,
            double[] eta,
            double logWeight) {}

    /** Starts at a random place about the mode, more widely spread than the posterior is thought to be. */
    Chain(
            Surrogate surrogate,
            Proposal proposal,
            Blocks blocks,
            double[] mode,
            int jointMoves,
            RandomGenerator random) {
        this.model = surrogate.system().model;
        this.surrogate = surrogate;
        this.proposal = proposal;
        this.blocks = blocks;
        this.jointMoves = blocks.joint().length == 0 ? 0 : jointMoves;
        this.random = random;
        slices = new SliceSteps(surrogate.system(), blocks);
        familySampler = model.observations().sampler();
        walk = new StepSize(
                2 / Math.sqrt(Math.max(1, blocks.joint().length)), 10, blocks.joint().length > 2 ? 0.27 : 0.4);
        spare = surrogate.system().newGaussian();
        state = start(surrogate, proposal, blocks.joint(), mode, random);
    }

    private static State start(
            Surrogate surrogate, Proposal proposal, int[] joint, double[] mode, RandomGenerator random) {
        ConstrainedGaussian workspace = surrogate.system().newGaussian();
        for (int attempt = 0; attempt < MOST_STARTS; attempt++) {
            double spread = Math.pow(0.5, attempt);
            double[] theta =
                    Vectors.replaced(mode, joint, proposal.step(Vectors.select(mode, joint), 1.5 * spread, random));
            Likelihood likelihood = surrogate.system().model.likelihood(theta);
            double[] z = Vectors.scaled(Variates.normals(workspace.noiseSize(), random), spread);
            Optional<State> found = surrogate
                    .at(theta, likelihood, workspace)
                    .map(gaussian -> state(surrogate, theta, likelihood, gaussian, z));
            if (found.isPresent() && Double.isFinite(found.get().logWeight)) {
                return found.get();
            }
        }
        throw new InputException(
                "The chains cannot start: the likelihood is zero about the mode. Look for extreme values, and set more informative priors.");
    }

    private static State state(
            Surrogate surrogate, double[] theta, Likelihood likelihood, Surrogate.Gaussian gaussian, double[] z) {
        double[] x = gaussian.latent(z);
        double[] eta = surrogate.system().eta(x);
        return new State(theta, likelihood, gaussian, z, x, eta, gaussian.logWeight(eta, likelihood));
    }

    State state() {
        return state;
    }

    /** The share of the joint moves since the last {@link #adopt} that were accepted. */
    double acceptance() {
        return (double) accepted / moves;
    }

    /** Changes to what the chains have learnt together, staying at the same parameters. */
    void adopt(Surrogate better, Proposal next) {
        Surrogate before = surrogate;
        surrogate = better;
        if (!rebase(state.theta, state.likelihood)) {
            surrogate = before;
        }
        proposal = next;
        walk.restart();
        angle.restart();
        moves = 0;
        accepted = 0;
    }

    /** {@code warmUp} is the share of the warm-up that is done; from 1 on, nothing is tuned. */
    void sweep(double warmUp) {
        for (int k = 0; k < jointMoves; k++) {
            moveJointly(moves++ % 3 != 0, warmUp);
        }
        moveField(warmUp);
        familySampler.ifPresent(sampler -> {
            double[] next = sampler.step(model.familyTheta(state.theta), state.eta, warmUp, random);
            double[] theta = Vectors.join(Arrays.copyOf(state.theta, state.theta.length - next.length), next);
            state = new State(
                    theta, model.observations().at(next), state.gaussian, state.z, state.x, state.eta, Double.NaN);
        });
        double[] theta = slices.step(state.theta, state.x, state.eta, random);
        if (blocks.sliced().length > 0 || !Arrays.equals(theta, state.theta) || familySampler.isPresent()) {
            if (!rebase(theta, likelihoodAt(theta))) {
                state = state(surrogate, state.theta, state.likelihood, state.gaussian, state.z);
            }
        }
    }

    private Likelihood likelihoodAt(double[] theta) {
        return Arrays.equals(model.familyTheta(theta), model.familyTheta(state.theta))
                ? state.likelihood
                : model.likelihood(theta);
    }

    /** Moves to other hyperparameters with the same latent vector; false, and no move, if there is no Gaussian there. */
    private boolean rebase(double[] theta, Likelihood likelihood) {
        Optional<Surrogate.Gaussian> gaussian = surrogate.at(theta, likelihood, spare);
        gaussian.ifPresent(found -> take(new State(
                theta,
                likelihood,
                found,
                found.noise(state.x, random),
                state.x,
                state.eta,
                found.logWeight(state.eta, likelihood))));
        return gaussian.isPresent();
    }

    private void take(State next) {
        spare = state.gaussian.factor;
        state = next;
    }

    private void moveJointly(boolean independently, double warmUp) {
        double[] from = Vectors.select(state.theta, blocks.joint());
        double[] to = independently ? proposal.draw(random) : proposal.step(from, walk.length(), random);
        double[] theta = Vectors.replaced(state.theta, blocks.joint(), to);
        Likelihood likelihood = likelihoodAt(theta);
        Optional<State> next = surrogate
                .at(theta, likelihood, spare)
                .map(gaussian -> state(surrogate, theta, likelihood, gaussian, state.z));
        double logRatio = next.map(State::logWeight).filter(Double::isFinite).orElse(Double.NEGATIVE_INFINITY)
                - state.logWeight
                + (independently ? proposal.logDensity(from) - proposal.logDensity(to) : 0);
        if (logRatio > -random.nextExponential()) {
            take(next.orElseThrow());
            accepted++;
        }
        if (warmUp < 1 && !independently) {
            walk.learn(logRatio);
        }
    }

    /** A quarter turn of z with its momentum would be an independent draw if the surrogate were exact. */
    private void moveField(double warmUp) {
        int steps = (int) Math.min(
                MOST_STEPS, Math.ceil(Math.PI / 2 / (angle.length() * (0.6 + 0.6 * random.nextDouble()))));
        double turn = Math.min(Math.PI / 2 / steps, 1.2 * angle.length()) * (0.85 + 0.3 * random.nextDouble());
        Surrogate.Gaussian gaussian = state.gaussian;
        double[] z = state.z;
        double[] eta = state.eta;
        double[] momentum = Variates.normals(z.length, random);
        double before = state.logWeight - (Vectors.dot(z, z) + Vectors.dot(momentum, momentum)) / 2;
        double[] x = state.x;
        for (int k = 0; k < steps; k++) {
            Vectors.addScaled(momentum, k == 0 ? turn / 2 : turn, gaussian.force(eta, state.likelihood));
            double[] turned = Vectors.plus(Vectors.scaled(z, Math.cos(turn)), Math.sin(turn), momentum);
            momentum = Vectors.plus(Vectors.scaled(momentum, Math.cos(turn)), -Math.sin(turn), z);
            z = turned;
            x = gaussian.latent(z);
            eta = surrogate.system().eta(x);
        }
        Vectors.addScaled(momentum, turn / 2, gaussian.force(eta, state.likelihood));
        double logWeight = gaussian.logWeight(eta, state.likelihood);
        double logRatio = logWeight - (Vectors.dot(z, z) + Vectors.dot(momentum, momentum)) / 2 - before;
        if (logRatio > -random.nextExponential() && Double.isFinite(logWeight)) {
            state = new State(state.theta, state.likelihood, gaussian, z, x, eta, logWeight);
        }
        if (warmUp < 1) {
            angle.learn(logRatio);
        }
    }
}
