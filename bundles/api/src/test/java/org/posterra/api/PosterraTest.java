package org.posterra.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.posterra.core.InputException;
import org.posterra.core.json.Json;
import org.posterra.model.Catalogue;
import org.posterra.model.Summary;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.model.family.Family;
import org.posterra.numeric.Variates;
import org.posterra.numeric.Vectors;
import org.posterra.space.Sites;

class PosterraTest {
    private static final Posterra POSTERRA = Posterra.fromClassPath();

    private static double risk(double x) {
        return 0.2 + 0.6 * x / 1000;
    }

    private static Table counts(Sites sites) {
        Random random = new Random(1);
        return Table.at(sites)
                .with("n", Column.of(Vectors.filled(sites.size(), 200)))
                .with("cases", Column.of(Vectors.map(sites.x(), x -> Variates.binomial(200, risk(x), random))));
    }

    private static Sites grid() {
        return new Sites(
                IntStream.range(0, 49).mapToDouble(k -> k % 7 * 150).toArray(),
                IntStream.range(0, 49)
                        .mapToDouble(k -> Math.floorDiv(k, 7) * 150)
                        .toArray());
    }

    @Test
    void aTableAndAFormulaGiveASummaryAndPredictions() {
        FittedModel model = POSTERRA.model("cases ~ spde()").trials("n").fit(counts(grid()));
        Prediction prediction =
                model.predict(Table.at(new Sites(new double[] {100, 800}, new double[] {400, 400})), 0.5);

        assertThat(model.summary().observations()).isEqualTo(new Summary.Counts(49, 0));
        assertThat(model.summary().parameter("spde.range")).isPresent();
        assertThat(prediction.mean()).containsExactly(new double[] {risk(100), risk(800)}, within(0.04));
        assertThat(prediction.exceedance()).containsExactly(new double[] {0, 1}, within(0.001));
        assertThat(prediction.newObservation().orElseThrow().upper()[0])
                .isGreaterThan(prediction.upper()[0]);
        assertThatThrownBy(() -> Class.forName("org.geotools.util.factory.GeoTools"))
                .isInstanceOf(ClassNotFoundException.class);
    }

    @Test
    void polygonsGiveATermItsNeighbours() {
        Sites sites = grid();
        List<Geometry> squares = IntStream.range(0, 49)
                .mapToObj(k -> new GeometryFactory()
                        .toGeometry(new Envelope(
                                sites.x()[k] - 75, sites.x()[k] + 75, sites.y()[k] - 75, sites.y()[k] + 75)))
                .toList();
        Specification areal =
                POSTERRA.model("cases ~ besag()").family("binomial").trials("n");

        assertThatThrownBy(() -> areal.fit(counts(sites))).hasMessageContaining("a polygon for each of the 49 rows");
        assertThat(areal.areas(squares).fit(counts(sites)).fitted().mean())
                .containsExactly(Vectors.map(sites.x(), PosterraTest::risk), within(0.08));
    }

    @Test
    void theSummaryIsTheSameAfterJson() {
        Summary summary = POSTERRA.model("cases ~ 1").fit(counts(grid())).summary();
        String text = Json.write(summary.toJson());

        assertThat(summary.familyChoice()).isPresent();
        assertThat(Json.write(Summary.fromJson(Json.parse(text)).toJson())).isEqualTo(text);
    }

    @Test
    void anOptionMustBeOneOfItsChoices() {
        assertThatThrownBy(() -> POSTERRA.model("cases ~ 1")
                        .trials("n")
                        .option("integration", "luck")
                        .fit(counts(grid())))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("--integration", "'luck'", "grid");
    }

    @Test
    void aNameThatIsTakenIsRefused() {
        Family gamma = Catalogue.fromClassPath().family("gamma");

        assertThatThrownBy(() -> new Catalogue(List.of(), List.of(gamma, gamma), List.of()))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(
                        "family name 'gamma' is taken", gamma.getClass().getName());
    }
}
