package org.posterra.predict;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.posterra.core.Parallel;
import org.posterra.core.Progress;
import org.posterra.model.Design;
import org.posterra.model.EncodedRows;
import org.posterra.model.data.Periods;
import org.posterra.model.data.Table;
import org.posterra.model.family.Link;
import org.posterra.model.family.MeanCurve;
import org.posterra.model.term.Basis;
import org.posterra.model.term.Temporal;
import org.posterra.numeric.Normal;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.numeric.sparse.SymmetricMatrix;

/**
 * How the mean at each row differs between two periods. The two linear predictors are taken as jointly normal, with the
 * covariance that the posterior gives them; what the two share, such as a lasting field, then cancels.
 *
 * @param mean the later mean less the earlier; NaN where either cannot be predicted
 * @param rise the probability that it is above zero
 */
public record Change(double[] mean, double[] sd, double[] rise) {
    public static final List<Part> BANDS = List.of(Part.values());

    /** Gauss and Hermite's five points for a standard normal, with their weights. */
    private static final double[] POINTS = {
        -2.8569700138728056, -1.355626179974266, 0, 1.355626179974266, 2.8569700138728056
    };

    private static final double[] WEIGHTS = {
        0.011257411327720691, 0.22207592200561263, 8.0 / 15, 0.22207592200561263, 0.011257411327720691
    };

    /** Its columns or rasters. */
    public enum Part {
        CHANGE,
        CHANGE_SD,
        RISE;

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }

        public double[] of(Change change) {
            return this == CHANGE ? change.mean : this == CHANGE_SD ? change.sd : change.rise;
        }
    }

    /** It is not, for the mean of a fit in two parts. */
    public static boolean isKnown(Predictor predictor) {
        return predictor.parts().isEmpty();
    }

    /** Of the rates at the rows of two tables that differ in their time alone. */
    public static Change ofRates(Predictor predictor, Table before, Table after, Progress progress) {
        return of(
                        predictor,
                        basis -> predictor.quantity().includes(basis) && after.has(basis.attributes()),
                        table -> new double[table.rows()],
                        List.of(before),
                        List.of(after),
                        progress)
                .get(0);
    }

    /** For runs of rows, each at one earlier and one later time. They are encoded twice, so that only a few are held at once. */
    static List<Change> of(
            Predictor predictor,
            Predicate<Basis> chosen,
            Function<Table, double[]> offsets,
            List<Table> before,
            List<Table> after,
            Progress progress) {
        Design design = predictor.fit().design();
        IntFunction<Pair> encode = k -> {
            progress.checkCancelled();
            return new Pair(design.encode(before.get(k), chosen, false), design.encode(after.get(k), chosen, false));
        };
        SparsePattern.Builder pairs = new SparsePattern.Builder(design.size());
        Parallel.map(
                        before.size(),
                        k -> new SparsePattern.Builder(design.size())
                                .addProducts(encode.apply(k).combined(1))
                                .build())
                .forEach(own -> pairs.add(own, 0));
        SymmetricMatrix covariance = predictor.fit().posterior().rough().covariance(pairs.build(), progress);
        double[] latent = predictor.fit().posterior().mean();
        return Parallel.map(
                before.size(),
                k -> summarise(
                        predictor,
                        encode.apply(k),
                        latent,
                        offsets.apply(after.get(k)),
                        covariance,
                        steps(design, before.get(k), after.get(k))));
    }

    private static int steps(Design design, Table before, Table after) {
        Periods periods = design.periods().orElseThrow();
        return before.rows() == 0 ? 0 : (int) Math.abs(periods.of(after)[0] - periods.of(before)[0]);
    }

    private record Pair(EncodedRows before, EncodedRows after) {
        /** The later loadings plus a multiple of the earlier, each node once. */
        SparseRows combined(double multiple) {
            SparseRows earlier = before.matrix();
            SparseRows later = after.matrix();
            SparseRows.Builder rows = new SparseRows.Builder(earlier.columns());
            double[] sum = new double[earlier.columns()];
            int[] lastRow = new int[earlier.columns()];
            Arrays.fill(lastRow, -1);
            for (int row = 0; row < earlier.rows(); row++) {
                for (int p = earlier.start(row); p < earlier.start(row + 1); p++) {
                    sum[earlier.column(p)] = multiple * earlier.value(p);
                }
                for (int p = later.start(row); p < later.start(row + 1); p++) {
                    rows.add(later.column(p), later.value(p) + sum[later.column(p)]);
                    lastRow[later.column(p)] = row;
                }
                for (int p = earlier.start(row); p < earlier.start(row + 1); p++) {
                    if (lastRow[earlier.column(p)] != row) {
                        rows.add(earlier.column(p), sum[earlier.column(p)]);
                    }
                    sum[earlier.column(p)] = 0;
                }
                rows.endRow();
            }
            return rows.build();
        }
    }

    private static Change summarise(
            Predictor predictor, Pair pair, double[] latent, double[] offset, SymmetricMatrix covariance, int steps) {
        double[] from = Vectors.plus(pair.before.times(latent), 1, offset);
        double[] to = Vectors.plus(pair.after.times(latent), 1, offset);
        double[] ofFrom = predictor.variances(pair.before.matrix(), pair.before, covariance);
        double[] ofTo = predictor.variances(pair.after.matrix(), pair.after, covariance);
        double[] ofGap = pair.combined(-1).quadraticForms(covariance);
        // Of what a term's nodes leave out, the part that the later period inherits from the earlier cancels.
        for (Basis basis : predictor.fit().design().bases()) {
            double lasts = basis instanceof Temporal changing ? changing.persistence(steps) : 1;
            double[] earlier = predictor.priorVariances(
                    pair.before, beyond -> beyond.label().equals(basis.label()));
            double[] later = predictor.priorVariances(
                    pair.after, beyond -> beyond.label().equals(basis.label()));
            Arrays.setAll(
                    ofGap,
                    row -> ofGap[row] + earlier[row] + later[row] - 2 * lasts * Math.min(earlier[row], later[row]));
        }
        Change change = new Change(
                Vectors.filled(from.length, Double.NaN),
                Vectors.filled(from.length, Double.NaN),
                Vectors.filled(from.length, Double.NaN));
        for (int row = 0; row < from.length; row++) {
            if (pair.before.problem(row).isEmpty() && pair.after.problem(row).isEmpty()) {
                change.store(
                        row,
                        predictor.curve(),
                        from[row],
                        to[row],
                        Math.max(0, ofFrom[row]),
                        Math.max(0, ofTo[row]),
                        Math.max(Double.MIN_NORMAL, ofGap[row]));
            }
        }
        return change;
    }

    /** From the two means and variances of eta, and the variance of their difference. */
    private void store(int row, MeanCurve curve, double from, double to, double ofFrom, double ofTo, double ofGap) {
        rise[row] = Normal.cdf((to - from) / Math.sqrt(ofGap));
        if (curve.link() == Link.LOG) {
            // The moments of two lognormals, whose tails a few points would miss.
            double earlier = curve.mean(from + ofFrom / 2);
            double later = curve.mean(to + ofTo / 2);
            mean[row] = later - earlier;
            sd[row] = Math.sqrt(Math.max(
                    0,
                    earlier * earlier * Math.expm1(ofFrom)
                            + later * later * Math.expm1(ofTo)
                            - 2 * earlier * later * Math.expm1((ofFrom + ofTo - ofGap) / 2)));
            return;
        }
        double spread = Math.sqrt(ofFrom);
        double along = spread > 0 ? (ofFrom + ofTo - ofGap) / (2 * spread) : 0;
        double across = Math.sqrt(Math.max(0, ofTo - along * along));
        double sum = 0;
        double squares = 0;
        for (int a = 0; a < POINTS.length; a++) {
            double earlier = curve.mean(from + spread * POINTS[a]);
            for (int b = 0; b < POINTS.length; b++) {
                double gap = curve.mean(to + along * POINTS[a] + across * POINTS[b]) - earlier;
                sum += WEIGHTS[a] * WEIGHTS[b] * gap;
                squares += WEIGHTS[a] * WEIGHTS[b] * gap * gap;
            }
        }
        mean[row] = sum;
        sd[row] = Math.sqrt(Math.max(0, squares - sum * sum));
    }
}
