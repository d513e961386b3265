package org.posterra.benchmarks;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.posterra.layers.NewLayer;
import org.posterra.model.Catalogue;
import org.posterra.model.Fit;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.numeric.Variates;
import org.posterra.numeric.Vectors;
import org.posterra.process.modelfile.FittedModel;
import org.posterra.space.Sites;

/** The designs of {@link Calibration} for events, counts summed over areas, extra zeros and censored counts. */
final class Unusual {
    private static final int DISTRICTS = 7;
    private static final int CELLS = 10;
    private static final double LIMIT = 5;

    private Unusual() {}

    private static double truth(Calibration one, String name) {
        return one.truth.getOrDefault(name, Double.NaN);
    }

    /** A covariate that varies within the districts. */
    private static double[] covariate() {
        return Square.coarse((x, y) -> Math.sin(x / 1700) + Math.cos(y / 900 + x / 3000));
    }

    private static double[] eta(Calibration one, double level) {
        one.normal(Fit.INTERCEPT, level, 0.25)
                .normal("z", 0, 0.25)
                .lognormal("spde.range", 4000, 0.1)
                .lognormal("spde.sigma", 0.7, 0.1);
        return Vectors.map(
                Square.field(truth(one, "spde.range"), truth(one, "spde.sigma"), one.random),
                covariate(),
                (u, z) -> truth(one, Fit.INTERCEPT) + u + truth(one, "z") * z);
    }

    private static void rank(Calibration one, Map<String, Object> inputs, double[] eta) {
        Map<String, Object> all = new HashMap<>(inputs);
        all.putAll(Map.of("covariate", Square.raster("z", covariate()), "prior", one.priors));
        FittedModel model =
                FittedModel.read(String.valueOf(Square.run("Fit", all, "model")), Catalogue.fromClassPath());
        one.rankParameters(model.fit());
        int[] cells = one.random.ints(CELLS, 0, eta.length).toArray();
        Sites places = new Sites(
                Vectors.select(Square.cells((x, y) -> x), cells), Vectors.select(Square.cells((x, y) -> y), cells));
        one.rankEta(
                "surface cells",
                model.fit(),
                Table.at(model.frame()
                                .from(Square.FRAME.mapCrs(), "cells", warning -> {})
                                .apply(Square.FRAME.toMap().apply(places)))
                        .with("z", Column.of(Vectors.select(covariate(), cells)))
                        .with("true_eta", Column.of(Vectors.select(eta, cells))));
    }

    static void events(Calibration one) {
        double[] eta = eta(one, Math.log(200 / (Square.SIDE * Square.SIDE)));
        rank(
                one,
                Map.of(
                        "formula",
                        "~ z + spde()",
                        "boundary",
                        Square.window(),
                        "data",
                        Square.layer(new Square(Vectors.map(eta, Math::exp))
                                .events(one.random).stream().map(Square.SHAPES::createPoint))),
                eta);
    }

    /** The districts' edges cut through the rasters' cells. */
    static void districts(Calibration one) {
        double[] people = Square.coarse((x, y) -> 80 * Math.exp(Math.sin(x / 600) + Math.sin(y / 800)));
        double[] eta = eta(one, -5.5);
        List<Coordinate> cases = new Square(Vectors.map(
                        eta, people, (own, count) -> Math.exp(own) * count / Math.pow(Square.COARSE.cell(), 2)))
                .events(one.random);
        NewLayer layer = new NewLayer("districts", Geometry.class, Square.FRAME).attribute("y", Long.class);
        double side = Square.SIDE / DISTRICTS;
        for (int k = 0; k < DISTRICTS * DISTRICTS; k++) {
            Envelope box = new Envelope(0, side, 0, side);
            box.translate(k % DISTRICTS * side, Math.floorDiv(k, DISTRICTS) * side);
            layer.add(
                    Square.SHAPES.toGeometry(box),
                    cases.stream().filter(box::contains).count());
        }
        rank(
                one,
                Map.of(
                        "formula",
                        "y ~ z + spde()",
                        "family",
                        "poisson",
                        "support",
                        "area",
                        "population",
                        Square.raster("people", people),
                        "data",
                        layer.features()),
                eta);
    }

    static void zeros(Calibration one) {
        one.truth.put("family.zero", Variates.beta(4, 8, one.random));
        one.priors.add("family.zero=beta(4,8)");
        one.lognormal("family.size", 5, 0.2).family("zinegbinomial", 2, 150, UnaryOperator.identity());
    }

    static void censored(Calibration one) {
        one.lognormal("family.size", 5, 0.2).family("negbinomial", 1.7, 150, table -> {
            double[] counts = table.numbers("y");
            return table.with(
                    "y",
                    Column.ofText(row -> counts[row] < LIMIT ? "<" + Column.label(LIMIT) : Column.label(counts[row])));
        });
    }
}
