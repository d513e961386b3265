package org.posterra.fitting.building;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.posterra.core.InputException;
import org.posterra.core.Progress;
import org.posterra.model.Catalogue;
import org.posterra.model.ModelRequest;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.model.formula.Formula;
import org.posterra.space.Sites;

class ModelBuilderTest {
    private static final double NA = Double.NaN;

    static Stream<Object[]> badInput() {
        Table good = Models.table();
        Table onePlace = Table.at(new Sites(new double[8], new double[8]))
                .with("y", good.column("y"))
                .with("n", good.column("n"));
        return Stream.of(
                new Object[] {
                    "y ~ heigt", good.with("height", good.column("a")), "no attribute 'heigt'. Did you mean 'height'?"
                },
                new Object[] {
                    "y ~ a",
                    good.with("n", Column.of(4, 4, 1, 5, 6, 6, 7, 3)),
                    "'y' is 2 but 'n' is 1 in feature 3 and 1 other"
                },
                new Object[] {"y ~ a", good.with("y", Column.of(0, 1, 2, -1, 3, 0, 2, 4)), "'y' is -1 in feature 4"},
                new Object[] {"b ~ a", good, "'b' is 0.5 in feature 1 and 7 others"},
                new Object[] {"g ~ a", good, "'g' is 'u' in feature 1"},
                new Object[] {"y ~ a + b + I(2*a - b)", good, "collinear: 'I(2*a-b)' can be computed from 'a', 'b'"},
                new Object[] {"y ~ k + factor(k)", good, "collinear"},
                new Object[] {
                    "y ~ c", good.with("c", Column.of(.1, .1, .1, .1, .1, .1, .1, .1)), "collinear with the intercept"
                },
                new Object[] {"y ~ log(a - 1)", good, "'log(a-1)' is infinite in feature 1"},
                new Object[] {"y ~ offset(sqrt(b - 0.15))", good, "is undefined in feature 2"},
                new Object[] {
                    "y ~ c",
                    good.with("c", Models.text("1", "2", "3", "4", "5x", "6", "7", "8")),
                    "'c' is '5x' in feature 5"
                },
                new Object[] {"y ~ spde()", onePlace, "All the points are in one place"},
                new Object[] {"y ~ c", good.with("c", Column.of(NA, NA, NA, NA, NA, NA, NA, NA)), "'c' is missing"});
    }

    @ParameterizedTest
    @MethodSource("badInput")
    void badInputIsNamed(String formula, Table table, String message) {
        assertThatThrownBy(() -> Models.build(formula, "binomial", table))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void incompleteRowsAreLeftOutAndCounted() {
        Table table = Models.table()
                .with("a", Column.of(1, NA, 4, NA, 9, 3, 7, 5))
                .with("y", Column.of(0, 1, 2, 1, NA, 0, 2, 4))
                .with("n", Column.of(0, 4, 5, 5, 6, 6, 7, 7));
        ModelBuilder.Built built = Models.build("y ~ a", "binomial", table);
        assertThat(built.rows()).containsExactly(2, 5, 6, 7);
        assertThat(built.warnings())
                .containsExactly(
                        "1 feature left out of the fit because 'y' is missing: feature 5.",
                        "2 features left out of the fit because 'a' is missing: feature 2 and 1 other.",
                        "1 feature left out of the fit because 'n' is 0: feature 1.");
    }

    @Test
    void aCategoryWithAllZerosIsNamed() {
        Table table = Models.table().with("y", Column.of(0, 1, 0, 1, 0, 2, 0, 4));
        assertThat(Models.build("y ~ g", "binomial", table).warnings())
                .anyMatch(warning -> warning.startsWith("Level 'u' of 'g' has the lowest"));
    }

    @ParameterizedTest
    @CsvSource({"y,n,betabinomial", "y,,negbinomial", "b,,gaussian", "I(b+1),,gaussian", "flag,,binomial"})
    void beforeAnyPilotFitTheFamilyIsTheReadiest(String response, String trials, String family) {
        Table table = Models.table().with("flag", Models.text("yes", "No", "no", "YES", "no", "no", "yes", "no"));
        ModelRequest request = new ModelRequest(
                Formula.parse(response + " ~ 1"),
                Optional.empty(),
                Optional.empty(),
                Optional.ofNullable(trials),
                List.of(),
                Optional.empty(),
                Optional.empty(),
                Map.of());
        assertThat(ModelBuilder.build(request, table, Catalogue.fromClassPath(), Progress.NONE)
                        .family()
                        .name())
                .isEqualTo(family);
    }

    @Test
    void aShareOfExactlyZeroIsRefusedByBetaWithTheRemedy() {
        assertThatThrownBy(() -> Models.build("I(y/n) ~ 1", "beta", Models.table()))
                .hasMessageContainingAll("is 0 in feature 1 and 1 other", "ordbeta", "--trials");
    }
}
