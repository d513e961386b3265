package org.posterra.model.formula;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.numeric.Vectors;

/** The values of a formula's variables in a table. */
public final class Variables {
    private static final String FACTOR = "factor";
    private static final Map<String, DoubleUnaryOperator> FUNCTIONS = new TreeMap<>(Map.of(
            "I", value -> value,
            "abs", Math::abs,
            "cos", Math::cos,
            "exp", Math::exp,
            "log", Math::log,
            "log10", Math::log10,
            "log1p", Math::log1p,
            "sin", Math::sin,
            "sqrt", Math::sqrt));

    private Variables() {}

    /** The names of the functions of attributes. */
    public static List<String> functions() {
        return Stream.concat(Stream.of(FACTOR), FUNCTIONS.keySet().stream()).toList();
    }

    /** Whether the variable is {@code factor(...)} or a text attribute. */
    public static boolean isCategorical(Expression variable, Table table) {
        return asFactor(variable).isPresent()
                || (variable instanceof Expression.Name name
                        && table.column(name.name()).isText());
    }

    /** The arguments of a variable written {@code factor(column, ref=level)}. */
    public static Optional<Arguments> asFactor(Expression variable) {
        return variable instanceof Expression.Call call && call.function().equals(FACTOR)
                ? Optional.of(new Arguments(call, 1, 1, "ref"))
                : Optional.empty();
    }

    /** The variable as categories. */
    public static Column categories(Expression variable, Table table) {
        Expression inner =
                asFactor(variable).map(arguments -> arguments.argument(0)).orElse(variable);
        return inner instanceof Expression.Name name ? table.column(name.name()) : Column.of(numbers(inner, table));
    }

    /** The variable as numbers: NaN where an attribute is missing, and not finite where a function is undefined. */
    public static double[] numbers(Expression variable, Table table) {
        if (variable instanceof Expression.Name name) {
            return table.numbers(name.name());
        }
        double[] values = new double[table.rows()];
        if (variable instanceof Expression.Constant constant) {
            Arrays.fill(values, constant.value());
        } else if (variable instanceof Expression.Negation negation) {
            Vectors.addScaled(values, -1, numbers(negation.operand(), table));
        } else if (variable instanceof Expression.Operation operation && operation.operator() != ':') {
            double[] left = numbers(operation.left(), table);
            double[] right = numbers(operation.right(), table);
            Arrays.setAll(values, row -> apply(operation.operator(), left[row], right[row]));
        } else if (variable instanceof Expression.Call call && FUNCTIONS.containsKey(call.function())) {
            double[] argument = numbers(new Arguments(call, 1, 1).argument(0), table);
            DoubleUnaryOperator function = FUNCTIONS.get(call.function());
            Arrays.setAll(values, row -> function.applyAsDouble(argument[row]));
        } else {
            throw new InputException("The formula has " + variable.text() + " where a number is needed. Use attributes,"
                    + " + - * / ^ and the functions " + Words.list(FUNCTIONS.keySet()) + ".");
        }
        return values;
    }

    /** As {@link #numbers}, for a table with nothing missing; a value that is not finite is refused. */
    public static double[] finiteNumbers(Expression variable, Table table) {
        double[] values = numbers(variable, table);
        table.refuse(
                row -> !Double.isFinite(values[row]),
                row -> Words.quote(variable.text()) + " is " + (Double.isNaN(values[row]) ? "undefined" : "infinite"),
                "correct the values of " + Words.list(variable.attributes())
                        + ", or use a function that is defined for them.");
        return values;
    }

    private static boolean holds(char comparison, double left, double right) {
        return left == right
                ? comparison == '≤' || comparison == '≥'
                : (left < right) == (comparison == '<' || comparison == '≤');
    }

    private static double apply(char operator, double left, double right) {
        return switch (operator) {
            case '+' -> left + right;
            case '-' -> left - right;
            case '*' -> left * right;
            case '/' -> left / right;
            case '<', '>', '≤', '≥' ->
                Double.isNaN(left) || Double.isNaN(right) ? Double.NaN : holds(operator, left, right) ? 1 : 0;
            default -> Double.isNaN(left) ? left : Math.pow(left, right);
        };
    }
}
