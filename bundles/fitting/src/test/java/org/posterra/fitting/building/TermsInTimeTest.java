package org.posterra.fitting.building;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.posterra.core.InputException;
import org.posterra.model.Design;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.prior.Priors;
import org.posterra.model.term.Term;
import org.posterra.numeric.Dense;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.numeric.sparse.SymmetricMatrix;
import org.posterra.space.Graph;

/** Each term's covariance of the rows, against its definition by dense algebra. */
class TermsInTimeTest {
    private static final int PLACES = 8;

    /** Years 2001, 2003 and 2007: steps of two, with a gap. */
    private static final int[] PERIOD = {0, 1, 3};

    private static final Table TABLE = Models.table()
            .select(IntStream.range(0, 24).map(row -> row % PLACES).toArray())
            .with(
                    "t",
                    Column.of(IntStream.range(0, 24)
                            .mapToDouble(row -> 2001 + 2 * PERIOD[row / PLACES])
                            .toArray()));

    private static Term term(String call) {
        return Models.build("y ~ " + call, "poisson", TABLE).model().terms().get(1);
    }

    /** The pseudo-inverse of the precision, carried to the rows. It checks the log determinant and the constraints on the way. */
    private static double[][] covariance(Term term, Table table, double... theta) {
        Dense.Eigen eigen = Dense.eigen(Models.dense(Models.precision(term, theta)));
        assertThat(term.logDeterminant(theta))
                .isCloseTo(
                        Arrays.stream(eigen.values())
                                .filter(value -> value > 1e-8)
                                .map(Math::log)
                                .sum(),
                        within(1e-6));
        assertThat(Arrays.stream(eigen.values()).filter(value -> value <= 1e-8).count())
                .isEqualTo(term.constraints().rows());
        double[][] ofNodes = eigen.rebuild(value -> value > 1e-8 ? 1 / value : 0);
        SparseRows rows = Design.rowsOf(term.basis(), table.inAreas(row -> row % PLACES));
        return IntStream.range(0, rows.rows())
                .mapToObj(row -> rows.times(Dense.times(ofNodes, rows.denseRow(row))))
                .toArray(double[][]::new);
    }

    private static double[][] inSpace(String call, double... theta) {
        return covariance(
                Models.build("y ~ " + call, "poisson", Models.table())
                        .model()
                        .terms()
                        .get(1),
                Models.table(),
                theta);
    }

    private static void assertSeparable(double[][] found, SymmetricMatrix.Entry time, SymmetricMatrix.Entry space) {
        for (int i = 0; i < found.length; i++) {
            for (int j = 0; j < found.length; j++) {
                assertThat(found[i][j])
                        .isCloseTo(
                                time.at(PERIOD[i / PLACES], PERIOD[j / PLACES]) * space.at(i % PLACES, j % PLACES),
                                within(1e-7));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"ar1,''", "iid,''", "rw,''", "ar1,nodes=50"})
    void aFieldIsTheLastingOneTimesItsDynamics(String dynamics, String mesh) {
        double[] theta = {Math.log(4), Math.log(1.5), Hyperparameter.Scale.CORRELATION.internal(0.7)};
        double[][] space = inSpace("spde(" + mesh + ")", theta[0], theta[1]);
        Term field = term("spde(time=t, dynamics=" + dynamics + (mesh.isEmpty() ? "" : ", " + mesh) + ")");

        assertSeparable(
                covariance(
                        field,
                        TABLE,
                        Arrays.copyOf(theta, field.hyperparameters().size())),
                (s, t) -> dynamics.equals("ar1")
                        ? Math.pow(0.7, Math.abs(s - t))
                        : dynamics.equals("rw") ? 1 + Math.min(s, t) : s == t ? 1 : 0,
                (a, b) -> space[a][b]);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void anInteractionIsTheProductOfTheScaledMainEffects(int type) {
        Table steps = Models.table().with("t", Column.of(0, 1, 2, 3, 0, 1, 2, 3));
        double[][] walk = covariance(
                Models.build("y ~ rw1(t)", "poisson", steps).model().terms().get(1), steps, 0);
        double[][] besag = inSpace("besag()", 0);

        assertSeparable(
                covariance(term("interaction(time=t, type=" + type + ")"), TABLE, Math.log(2)),
                (s, t) -> 4 * (type % 2 == 0 ? walk[s][t] : s == t ? 1 : 0),
                (a, b) -> type > 2 ? besag[a][b] : a == b ? 1 : 0);
    }

    @Test
    void lerouxStartsFromItsInnovation() {
        Graph graph = Models.areas().graph();
        double[][] precision = Models.dense(graph.adjacency());
        IntStream.range(0, PLACES)
                .forEach(a -> Arrays.setAll(
                        precision[a], b -> a == b ? 0.5 * graph.degree(a) + 0.5 : -0.5 * precision[a][b]));
        double[][] space = Dense.eigen(precision).rebuild(value -> 1 / value);

        assertSeparable(
                covariance(term("leroux(time=t)"), TABLE, 0, 0, Hyperparameter.Scale.CORRELATION.internal(0.6)),
                (s, t) -> IntStream.rangeClosed(0, Math.min(s, t))
                        .mapToDouble(k -> Math.pow(0.6, s - k + t - k))
                        .sum(),
                (a, b) -> space[a][b]);
    }

    @Test
    void thePriorOfLambdaIsExponentialInTheDistanceFromIndependentAreas() {
        Term leroux = Models.build("y ~ leroux()", "poisson", Models.table(), "leroux.lambda=pc(0.5,0.6)")
                .model()
                .terms()
                .get(1);
        DoubleUnaryOperator distance = logit ->
                Math.sqrt(Arrays.stream(Dense.eigen(Models.dense(Models.precision(leroux, new double[] {0, logit})))
                                .values())
                        .map(value -> 1 / value - 1 + Math.log(value))
                        .sum());
        DoubleUnaryOperator logPrior = leroux.hyperparameters().get(1).logPrior();

        for (double logit : new double[] {-2, 0, 2, 10}) {
            assertThat(IntStream.range(0, 30_000)
                            .mapToDouble(k -> Math.exp(logPrior.applyAsDouble(logit - (k + 0.5) / 1000)) / 1000)
                            .sum())
                    .isCloseTo(
                            1 - Math.pow(0.4, distance.applyAsDouble(logit) / distance.applyAsDouble(0)), within(1e-3));
        }
    }

    @Test
    void aFieldsSlopesMatchFiniteDifferences() {
        Term field = term("spde(time=t)");
        double[] theta = {1, 0.2, 1.1};
        for (int j = 0; j < theta.length; j++) {
            double[] up = Vectors.replaced(theta, new int[] {j}, new double[] {theta[j] + 1e-5});
            double[] down = Vectors.replaced(theta, new int[] {j}, new double[] {theta[j] - 1e-5});

            assertThat(field.slope(theta, j).logDeterminant())
                    .isCloseTo((field.logDeterminant(up) - field.logDeterminant(down)) / 2e-5, within(1e-3));
            assertThat(field.slope(theta, j).weights())
                    .containsExactly(
                            Vectors.scaled(Vectors.plus(field.weights(up), -1, field.weights(down)), 1 / 2e-5),
                            within(1e-3));
        }
    }

    @Test
    void thePriorOfRhoHasItsStatedMass() {
        DoubleUnaryOperator logPrior =
                new Priors(List.of("rho=pc(0.8,0.6)")).persistence("rho").logPrior();
        DoubleUnaryOperator above = from -> IntStream.range(0, 100_000)
                .mapToDouble(k -> Math.exp(logPrior.applyAsDouble(from + (k + 0.5) / 1000)) / 1000)
                .sum();

        assertThat(above.applyAsDouble(-40)).isCloseTo(1, within(1e-6));
        assertThat(above.applyAsDouble(Hyperparameter.Scale.CORRELATION.internal(0.8)))
                .isCloseTo(0.6, within(1e-6));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "spde(time=b);a time must be a whole number",
                "spde(time=g);a time must be a whole number",
                "spde(time=t, step=10);in one period",
                "spde(time=t, scales=2);one scale",
                "spde(dynamics=rw);with a time=",
                "spde(time=t) + leroux(time=t, step=4);differ in their time"
            })
    void whatHasNoMeaningIsRefused(String call, String message) {
        assertThatThrownBy(() -> term(call)).isInstanceOf(InputException.class).hasMessageContaining(message);
    }
}
