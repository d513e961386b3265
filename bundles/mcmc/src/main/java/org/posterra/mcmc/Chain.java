package org.posterra.mcmc;

import java.util.Arrays;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.posterra.core.InputException;
import org.posterra.model.Model;
import org.posterra.model.family.Observations;
import org.posterra.model.latent.Posterior;
import org.posterra.numeric.Variates;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.cholesky.ConstrainedGaussian;
import org.posterra.numeric.sampling.StepSize;
import org.posterra.numeric.sparse.SymmetricMatrix;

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
    private final Levels levels;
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
    record State(double[] theta, Surrogate.Gaussian gaussian, double[] z, double[] x, double[] eta, double logWeight) {}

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
        levels = Levels.of(model);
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
            Surrogate.SiteTerms sites = surrogate.sites(surrogate.system().model.likelihood(theta));
            double[] z = Vectors.scaled(Variates.normals(workspace.noiseSize(), random), spread);
            Optional<State> found =
                    surrogate.at(theta, sites, workspace).map(gaussian -> state(surrogate, theta, gaussian, z));
            if (found.isPresent() && Double.isFinite(found.get().logWeight)) {
                return found.get();
            }
        }
        throw new InputException(
                "The chains cannot start: the likelihood is zero about the mode. Look for extreme values, and set more informative priors.");
    }

    private static State state(Surrogate surrogate, double[] theta, Surrogate.Gaussian gaussian, double[] z) {
        double[] x = gaussian.latent(z);
        double[] eta = surrogate.system().eta(x);
        return new State(theta, gaussian, z, x, eta, gaussian.logWeight(eta));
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
        if (!rebase(state.theta, better.sites(state.gaussian.sites.likelihood()), state.x)) {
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
        Posterior.Joint own = familySampler
                .map(sampler -> moveFamily(sampler, warmUp))
                .orElseGet(() -> new Posterior.Joint(state.x, model.familyTheta(state.theta)));
        double[] withFamily =
                Vectors.join(Arrays.copyOf(state.theta, state.theta.length - own.family().length), own.family());
        double[] theta =
                slices.step(withFamily, own.latent(), surrogate.system().eta(own.latent()), random);
        if (!Arrays.equals(theta, state.theta)) {
            rebase(theta, sitesAt(theta), own.latent());
        }
    }

    private Posterior.Joint moveFamily(Observations.Sampler sampler, double warmUp) {
        SymmetricMatrix prior = state.gaussian.prior;
        Optional<double[]> direction = levels.cheapest(prior);
        Optional<Observations.Shift> shift = direction.map(along -> {
            double[] pull = prior.times(along);
            double precision = Vectors.dot(pull, along);
            return new Observations.Shift(
                    -Vectors.dot(pull, Vectors.plus(state.x, -1, surrogate.system().priorMean)) / precision, precision);
        });
        double[] next = sampler.step(model.familyTheta(state.theta), state.eta, shift, warmUp, random);
        return new Posterior.Joint(
                direction
                        .map(along -> Vectors.plus(state.x, next[next.length - 1], along))
                        .orElse(state.x),
                Arrays.copyOf(next, next.length - 1));
    }

    private Surrogate.SiteTerms sitesAt(double[] theta) {
        return Arrays.equals(model.familyTheta(theta), model.familyTheta(state.theta))
                ? state.gaussian.sites
                : surrogate.sites(model.likelihood(theta));
    }

    /** Moves to given parameters; false, and no move, if there is no Gaussian there. */
    private boolean rebase(double[] theta, Surrogate.SiteTerms sites, double[] x) {
        double[] eta = surrogate.system().eta(x);
        Optional<Surrogate.Gaussian> gaussian = surrogate.at(theta, sites, spare);
        gaussian.ifPresent(
                found -> take(new State(theta, found, found.noise(x, random), x, eta, found.logWeight(eta))));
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
        Optional<State> next =
                surrogate.at(theta, sitesAt(theta), spare).map(gaussian -> state(surrogate, theta, gaussian, state.z));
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
            Vectors.addScaled(momentum, k == 0 ? turn / 2 : turn, gaussian.force(eta));
            double[] turned = Vectors.plus(Vectors.scaled(z, Math.cos(turn)), Math.sin(turn), momentum);
            momentum = Vectors.plus(Vectors.scaled(momentum, Math.cos(turn)), -Math.sin(turn), z);
            z = turned;
            x = gaussian.latent(z);
            eta = surrogate.system().eta(x);
        }
        Vectors.addScaled(momentum, turn / 2, gaussian.force(eta));
        double logWeight = gaussian.logWeight(eta);
        double logRatio = logWeight - (Vectors.dot(z, z) + Vectors.dot(momentum, momentum)) / 2 - before;
        if (logRatio > -random.nextExponential() && Double.isFinite(logWeight)) {
            state = new State(state.theta, gaussian, z, x, eta, logWeight);
        }
        if (warmUp < 1) {
            angle.learn(logRatio);
        }
    }
}
