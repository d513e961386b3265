package org.posterra.fitting.building;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.posterra.core.InputException;
import org.posterra.model.coding.Responses;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.model.formula.Expression;
import org.posterra.model.formula.Formula;
import org.posterra.model.formula.Variables;
import org.posterra.space.Sites;

class FormulaTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "y ~ a + log(b)       | (Intercept) a log(b)",
                "y ~ a*b              | (Intercept) a b a:b",
                "y ~ a:b + b:a + a    | (Intercept) a a:b",
                "y ~ a*b - a:b - 1    | a b",
                "y ~ 0 + g            | g[u] g[v]",
                "y ~ g + factor(k)    | (Intercept) g[v] factor(k)[10]",
                "y ~ factor(k,ref=10) | (Intercept) factor(k)[2]",
                "y ~ a:g              | (Intercept) a:g[u] a:g[v]",
                "y ~ a*g              | (Intercept) a g[v] a:g[v]",
                "y ~ (a + b):g - 1    | a:g[u] a:g[v] b:g[u] b:g[v]",
                "Y ~ I(a^2 / (1+b))   | (Intercept) I(a^2/(1+b))",
            })
    void coefficientsFollowRsRules(String formula, String names) {
        assertThat(Models.build(formula, "poisson", Models.table())
                        .model()
                        .fixed()
                        .names())
                .containsExactly(names.split(" "));
    }

    @ParameterizedTest
    @CsvSource({"-2^2,-4", "2^3^2,512", "8/4/2,1", "1-2-3,-4", "2*-3+10,4", "2^-1,0.5", "sqrt(abs(1-10)),3"})
    void arithmeticHasTheUsualPrecedence(String text, double value) {
        assertThat(Variables.numbers(Expression.parse(text), Models.table())[0]).isEqualTo(value);
    }

    @ParameterizedTest
    @CsvSource({"I(a<2), 1, 0, 0", "I(a<=2), 1, 1, 0", "I(a+1>3), 0, 0, 1", "I(a>=-1+3), 0, 1, 1"})
    void aComparisonIsOneOrZeroAndKeepsGaps(String text, double first, double second, double third) {
        Table table = Table.at(new Sites(new double[4], new double[4]))
                .with("a", Column.of(new double[] {1, 2, 3, Double.NaN}));
        assertThat(Expression.parse(text).text()).isEqualTo(text);
        assertThat(Responses.values(Expression.parse(text), table)).containsExactly(first, second, third, Double.NaN);
    }

    @Test
    void termsAreSortedIntoTheirKinds() {
        Formula formula = Formula.parse("`سن راننده` ~ `a``b` + offset(log(e)) + rw1(سن, scale=false) + spde()");
        assertThat(formula.response().attributes()).containsExactly("سن راننده");
        assertThat(formula.covariates(Expression::operands)).containsExactly("a`b", "e", "سن");
        assertThat(formula.latent()).extracting(Expression::text).containsExactly("rw1(سن, scale=false)", "spde()");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "y a               | expected '~'",
                "y ~ a +           | at its end",
                "y ~ my column     | backticks",
                "y ~ log(a         | expected ',' or ')'",
                "y ~ `a            | a closing `",
                "y ~ a^2           | I(a^2)",
                "y ~ a:spde()      | in an interaction",
                "y ~ a; rm(list)   | at character 6",
                "y ~ spd()         | Did you mean 'spde'",
                "y ~ spde(node=3)  | Did you mean 'nodes'",
                "y ~ spde(nodes=3) | from 50 to",
                "y ~ rw1()         | takes 1 attribute",
                "y ~ y             | both sides",
                "y ~ -1            | no terms",
            })
    void aBadFormulaIsExplained(String formula, String message) {
        assertThatThrownBy(() -> Models.build(formula, "poisson", Models.table()))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void sizeLimitsAreRefusedWithoutOverflow() {
        String crossed = IntStream.range(0, 30).mapToObj(i -> "v" + i).collect(Collectors.joining("*"));
        for (String right : List.of("(".repeat(4000) + "a", "a" + "+a".repeat(4000), "a".repeat(20_000), crossed)) {
            assertThatThrownBy(() -> Formula.parse("y ~ " + right)).hasMessageContaining("limit");
        }
    }

    @Property(seed = "1", tries = 3000)
    void anyTextIsRefusedOrPrintsBackToTheSameTree(@ForAll long seed) {
        String[] tokens = {
            "a", "`x y`", "2", "1e-9", "'t'", "+", "-", "*", "/", ":", "^", "(", ")", "f(", "k=", ",", "a", "2"
        };
        Random random = new Random(seed);
        String text = random.ints(1 + random.nextInt(9), 0, tokens.length)
                .mapToObj(i -> tokens[i])
                .collect(Collectors.joining(" "));
        Expression tree;
        try {
            tree = Expression.parse(text);
        } catch (InputException e) {
            assertThat(e).hasMessageStartingWith("The formula");
            return;
        }
        assertThat(Expression.parse(tree.text())).isEqualTo(tree);
    }
}
