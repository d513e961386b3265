package org.posterra.model.formula;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.posterra.model.data.Column;

/** A node of a parsed formula. {@link #text} parses back to an equal node. */
public sealed interface Expression {
    /** The canonical spelling, which labels coefficients and is stored in model files. */
    String text();

    /** The nodes directly below this one. */
    default List<Expression> operands() {
        return List.of();
    }

    /** The attributes that the expression reads, in order of appearance. */
    default List<String> attributes() {
        return operands().stream()
                .flatMap(operand -> operand.attributes().stream())
                .distinct()
                .toList();
    }

    /** Parses an expression alone, with no {@code ~}. */
    static Expression parse(String text) {
        return new Parser(text).wholeExpression();
    }

    /** An attribute, or a bare word such as {@code false} in a term's settings. */
    record Name(String name) implements Expression {
        @Override
        public String text() {
            return Parser.isPlainName(name) ? name : "`" + name.replace("`", "``") + "`";
        }

        @Override
        public List<String> attributes() {
            return List.of(name);
        }
    }

    /** A number that is not negative. */
    record Constant(double value) implements Expression {
        @Override
        public String text() {
            return Column.label(value);
        }
    }

    /** Text in quotes. */
    record Quoted(String value) implements Expression {
        @Override
        public String text() {
            return "'" + value.replace("'", "''") + "'";
        }
    }

    /** Unary minus. */
    record Negation(Expression operand) implements Expression {
        @Override
        public String text() {
            return "-" + bracketed(operand, Parser.NEGATION);
        }

        @Override
        public List<Expression> operands() {
            return List.of(operand);
        }
    }

    /** One of {@code + - * / : ^}, or of {@code < > ≤ ≥}, which give 1 or 0. */
    record Operation(char operator, Expression left, Expression right) implements Expression {
        @Override
        public String text() {
            int binding = Parser.binding(operator);
            return bracketed(left, operator == '^' ? binding + 1 : binding)
                    + (operator == '≤' ? "<=" : operator == '≥' ? ">=" : String.valueOf(operator))
                    + bracketed(right, binding + 1);
        }

        @Override
        public List<Expression> operands() {
            return List.of(left, right);
        }
    }

    /** A function or term, with its arguments and its named settings. */
    record Call(String function, List<Expression> arguments, Map<String, Expression> settings) implements Expression {

        @Override
        public String text() {
            Stream<String> named = new TreeMap<>(settings)
                    .entrySet().stream()
                            .map(setting ->
                                    setting.getKey() + "=" + setting.getValue().text());
            return Stream.concat(arguments.stream().map(Expression::text), named)
                    .collect(Collectors.joining(", ", function + "(", ")"));
        }

        @Override
        public List<Expression> operands() {
            return arguments;
        }

        /** Its arguments, and those of its settings that hold attributes and not words or numbers. */
        public List<Expression> operands(List<String> attributeSettings) {
            return Stream.concat(
                            arguments.stream(),
                            attributeSettings.stream().flatMap(name -> Stream.ofNullable(settings.get(name))))
                    .toList();
        }
    }

    private static String bracketed(Expression operand, int leastBinding) {
        int binding = operand instanceof Operation operation
                ? Parser.binding(operation.operator())
                : operand instanceof Negation ? Parser.NEGATION : Integer.MAX_VALUE;
        return binding < leastBinding ? "(" + operand.text() + ")" : operand.text();
    }
}
