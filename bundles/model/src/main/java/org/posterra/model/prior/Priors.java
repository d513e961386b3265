package org.posterra.model.prior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.posterra.core.InputException;
import org.posterra.core.Internal;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.numeric.Dense;
import org.posterra.numeric.DenseCholesky;
import org.posterra.numeric.Normal;
import org.posterra.numeric.Roots;
import org.posterra.numeric.Vectors;

/** The priors a user has set, by parameter name. Families and terms ask it for their parameters, giving the defaults. */
public final class Priors {
    private final Map<String, Prior> given = new LinkedHashMap<>();
    private final Set<String> offered = new LinkedHashSet<>();

    /** The prior in force on a named quantity. */
    public record Setting(String name, String text, boolean isDefault) {
        public JsonObject toJson() {
            return new JsonObject().put("name", name).put("prior", text).put("default", isDefault);
        }
    }

    /** Reads settings such as {@code spde.range=pc(20000,0.05)}. */
    public Priors(List<String> settings) {
        for (String setting : settings) {
            int equals = setting.lastIndexOf('=');
            if (equals < 1) {
                throw new InputException("The prior " + Words.quote(setting)
                        + " has no parameter name. Write NAME=PRIOR, as in --prior 'spde.sigma=pc(1,0.05)'.");
            }
            String name = setting.substring(0, equals).strip();
            if (given.put(name, Prior.parse(name, setting.substring(equals + 1))) != null) {
                throw new InputException("The prior for " + Words.quote(name) + " is set twice. Keep one.");
            }
        }
    }

    /** The standard deviation {@code OWNER.sigma}, whose prior may instead be set on its variance or precision. */
    public Hyperparameter sigma(String owner, Prior byDefault, double start) {
        Map<String, Integer> powers =
                new TreeMap<>(Map.of(owner + ".sigma", 1, owner + ".variance", 2, owner + ".precision", -2));
        List<String> set =
                powers.keySet().stream().filter(name -> find(name).isPresent()).toList();
        if (set.size() > 1) {
            throw new InputException("Priors are set on " + Words.list(set) + ", which are one parameter. Keep one.");
        }
        String name = set.isEmpty() ? owner + ".sigma" : set.get(0);
        int power = powers.getOrDefault(name, 1);
        Prior prior = power == 1 ? find(name).orElse(byDefault) : withoutPc(name, byDefault);
        return onLogScale(owner + ".sigma", start, prior, power, setting(name, prior));
    }

    /**
     * A Matérn range in two dimensions. Its pc prior, P(range < u) = a, makes 1 / range exponential (Fuglstad et al.
     * 2019).
     */
    public Hyperparameter range(String name, Prior byDefault, double start) {
        Prior prior = find(name).orElse(byDefault);
        return prior.isPenalisedComplexity()
                ? onLogScale(name, start, Prior.pc(1 / prior.first(), prior.second()), -1, setting(name, prior))
                : onLogScale(name, start, prior, 1, setting(name, prior));
    }

    /** The range {@code OWNER.range}, whose prior is by default on its reciprocal, {@code OWNER.decay}. */
    public Hyperparameter rangeOrDecay(String owner, Prior decayByDefault, double start) {
        boolean onRange = find(owner + ".range").isPresent();
        if (find(owner + ".decay").isPresent() && onRange) {
            throw new InputException("Priors are set on " + owner + ".range and " + owner
                    + ".decay, which are one parameter. Keep one.");
        }
        Prior decay = withoutPc(owner + ".decay", decayByDefault);
        return onRange
                ? range(owner + ".range", decay, start)
                : onLogScale(owner + ".range", start, decay, -1, setting(owner + ".decay", decay));
    }

    /**
     * A covariance matrix with an inverse Wishart prior, as the lower triangle, by rows, of the A in its inverse
     * A A' / s. The entries are independent (Bartlett 1933): a squared diagonal one is chi-squared, and is kept as a
     * logarithm; the others are standard normal.
     */
    public Matrix covariance(String name, int size, double spread) {
        Prior prior = find(name).orElse(new Prior("invwishart", size + 2, spread * spread));
        if (!prior.distribution().equals("invwishart") || prior.first() <= size - 1) {
            throw new InputException("The prior for " + Words.quote(name) + " must be invwishart(df,s) with df above "
                    + (size - 1) + ", not " + prior.text() + ".");
        }
        List<Hyperparameter> entries = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            entries.addAll(Collections.nCopies(i, Hyperparameter.hidden(0, Normal::logDensity)));
            Prior square = Prior.gamma((prior.first() - i) / 2, 0.5);
            entries.add(new Hyperparameter(
                    name,
                    Hyperparameter.Scale.PLAIN,
                    Math.log(2 * prior.second() / (spread * spread)) / 2,
                    t -> square.logDensityOfLog(2 * t) + Math.log(2),
                    setting(name, prior),
                    Map.of(),
                    false));
        }
        return new Matrix(size, prior.second(), entries);
    }

    /** The hyperparameters of a covariance matrix, which come first in their term's. */
    public record Matrix(int size, double scale, List<Hyperparameter> entries) {
        public double[][] precision(double[] theta) {
            double[][] root = new double[size][size];
            int next = 0;
            for (int i = 0; i < size; i++) {
                System.arraycopy(theta, next, root[i], 0, i);
                root[i][i] = Math.exp(theta[next + i]);
                next += i + 1;
            }
            return Arrays.stream(root)
                    .map(row -> Vectors.scaled(Dense.times(root, row), 1 / scale))
                    .toArray(double[][]::new);
        }

        /** The inverse of {@link #precision}. */
        public double[] internal(double[][] precision) {
            DenseCholesky root = DenseCholesky.of(Arrays.stream(precision)
                    .map(row -> Vectors.scaled(row, scale))
                    .toArray(double[][]::new));
            return Vectors.flatten(IntStream.range(0, size)
                    .mapToObj(i -> Vectors.join(Arrays.copyOf(root.row(i), i), Math.log(root.row(i)[i])))
                    .toArray(double[][]::new));
        }

        /** Of the precision. */
        public double logDeterminant(double[] theta) {
            return IntStream.range(0, size)
                    .mapToDouble(i -> 2 * theta[i * (i + 3) / 2] - Math.log(scale))
                    .sum();
        }
    }

    /** Any other positive parameter. */
    public Hyperparameter positive(String name, Prior byDefault, double start) {
        Prior prior = withoutPc(name, byDefault);
        return onLogScale(name, start, prior, 1, setting(name, prior));
    }

    /** A share or a correlation, by default uniform between its limits. A beta prior is stretched over them. */
    public Hyperparameter bounded(String name, Hyperparameter.Scale scale, double start) {
        return bounded(name, scale, start, uniform(scale));
    }

    private static Prior uniform(Hyperparameter.Scale scale) {
        return new Prior("uniform", scale.natural(Double.NEGATIVE_INFINITY), scale.natural(Double.POSITIVE_INFINITY));
    }

    /** The same with another default. */
    public Hyperparameter bounded(String name, Hyperparameter.Scale scale, double start, Prior byDefault) {
        Prior prior = find(name).orElse(byDefault);
        if (!prior.equals(uniform(scale)) && !List.of("beta", "normal").contains(prior.distribution())) {
            throw new InputException("The prior for " + Words.quote(name) + " must be "
                    + uniform(scale).text() + ", beta(a,b), or normal(mean,variance) on its logit; not " + prior.text()
                    + ".");
        }
        return new Hyperparameter(
                name, scale, scale.internal(start), prior::logDensityOfLogit, setting(name, prior), Map.of(), true);
    }

    /** A share that may also have a pc prior, whose log density on the logit is made from that prior's two numbers. */
    public Hyperparameter share(String name, Function<Prior, DoubleUnaryOperator> penalised) {
        return find(name)
                .filter(Prior::isPenalisedComplexity)
                .map(prior -> new Hyperparameter(
                        name,
                        Hyperparameter.Scale.SHARE,
                        0,
                        penalised.apply(prior),
                        setting(name, prior),
                        Map.of(),
                        true))
                .orElseGet(() -> bounded(name, Hyperparameter.Scale.SHARE, 0.5));
    }

    /**
     * A correlation from one step to the next. Its pc prior, P(rho > u) = a, makes sqrt(1 - rho) exponential, cut off at
     * sqrt(2), so that it shrinks towards no change. The default is pc(0.5,0.75).
     */
    public Hyperparameter persistence(String name) {
        Prior prior = find(name).orElse(Prior.pc(0.5, 0.75));
        if (!prior.isPenalisedComplexity()) {
            return bounded(name, Hyperparameter.Scale.CORRELATION, 0.6);
        }
        double near = Math.sqrt(1 - prior.first());
        if (!(near > 0 && prior.second() > near / Math.sqrt(2))) {
            throw new InputException("The prior for " + Words.quote(name)
                    + " says P(rho > u) = a, so u must be below 1 and a above sqrt((1 - u) / 2); " + prior.text()
                    + " is not.");
        }
        double rate = Math.exp(Roots.increasing(
                log -> Math.expm1(-Math.exp(log) * near) / Math.expm1(-Math.exp(log) * Math.sqrt(2)),
                prior.second(),
                -20,
                20));
        double logConstant = Math.log(rate / -Math.expm1(-rate * Math.sqrt(2)) / 2);
        // With rho = tanh(t / 2) the distance is d = sqrt(2 / (1 + e^t)), and its slope in t is -d / (2 (1 + e^-t)).
        DoubleUnaryOperator logPrior = t -> {
            double distance = Math.sqrt(2 / (1 + Math.exp(t)));
            return logConstant - rate * distance + Math.log(distance) - Math.log1p(Math.exp(-t));
        };
        return new Hyperparameter(
                name,
                Hyperparameter.Scale.CORRELATION,
                Hyperparameter.Scale.CORRELATION.internal(0.6),
                logPrior,
                setting(name, prior),
                Map.of(),
                true);
    }

    /** A parameter that may be any number, with a normal prior. */
    public Hyperparameter real(String name, Prior byDefault, double start) {
        Prior prior = find(name).orElse(byDefault);
        if (!prior.distribution().equals("normal")) {
            throw new InputException(
                    "The prior for " + Words.quote(name) + " must be normal(mean,variance), not " + prior.text() + ".");
        }
        return new Hyperparameter(
                name,
                Hyperparameter.Scale.PLAIN,
                start,
                prior::logDensityOfLogit,
                setting(name, prior),
                Map.of(),
                true);
    }

    /** The normal prior set on a coefficient, by its own name or else by {@code fixed}. */
    public Optional<Prior> coefficient(String name) {
        Optional<Prior> all = find("fixed");
        Optional<Prior> prior = find(name).or(() -> all);
        if (prior.isPresent() && !prior.get().distribution().equals("normal")) {
            throw new InputException("The prior for the coefficient " + Words.quote(name)
                    + " must be normal(mean,variance), not " + prior.get().text() + ".");
        }
        return prior;
    }

    /** The gamma prior set on a precision, if there is one. */
    public Optional<Prior> precision(String name) {
        Optional<Prior> prior = find(name);
        if (prior.isPresent() && !prior.get().distribution().equals("gamma")) {
            throw new InputException("The prior for " + Words.quote(name) + " must be gamma(shape,rate), not "
                    + prior.get().text() + ".");
        }
        return prior;
    }

    /** Refuses a prior that no part of the model asked for: ignoring it would fit another model than was meant. */
    public void refuseUnused() {
        for (String name : given.keySet()) {
            if (!offered.contains(name)) {
                throw new InputException("A prior is set for " + Words.quote(name) + ", which is not in this model."
                        + Words.suggestion(name, offered) + " Priors can be set for: " + Words.list(offered) + ".");
            }
        }
    }

    private Optional<Prior> find(String name) {
        offered.add(name);
        return Optional.ofNullable(given.get(name));
    }

    private Prior withoutPc(String name, Prior byDefault) {
        Optional<Prior> prior = find(name);
        if (prior.filter(Prior::isPenalisedComplexity).isPresent()) {
            throw new InputException("A pc prior is for a sigma or a range; for " + Words.quote(name)
                    + " use gamma, lognormal or normal.");
        }
        return prior.orElse(byDefault);
    }

    /** The prior that was set on a name, or else the default. */
    @Internal
    public Prior inForce(String name, Prior byDefault) {
        return find(name).orElse(byDefault);
    }

    @Internal
    public Setting setting(String name, Prior prior) {
        return new Setting(name, prior.text(), !given.containsKey(name));
    }

    /** A parameter whose {@code power} has the prior. */
    private static Hyperparameter onLogScale(String name, double start, Prior prior, int power, Setting setting) {
        if (!prior.isForPositive()) {
            throw new InputException("The prior " + prior.text() + " is for a share, a correlation or a matrix. For "
                    + Words.quote(setting.name()) + " use pc, gamma, lognormal or normal.");
        }
        DoubleUnaryOperator logPrior = t -> prior.logDensityOfLog(power * t) + Math.log(Math.abs(power));
        return new Hyperparameter(name, Hyperparameter.Scale.LOG, Math.log(start), logPrior, setting, Map.of(), true);
    }
}
