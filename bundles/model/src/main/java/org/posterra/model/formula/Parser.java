package org.posterra.model.formula;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.posterra.core.InputException;
import org.posterra.core.Words;

/** Precedence climbing over the characters of a formula, with R's order of operators. */
final class Parser {
    static final int NEGATION = 4;

    private static final int LONGEST = 10_000;
    private static final int DEEPEST = 40;
    private static final int MOST_OPERATORS = 500;
    private static final char END = '\uffff';
    private static final Pattern NUMBER = Pattern.compile("([0-9]++\\.?[0-9]*+|\\.[0-9]++)([eE][+-]?[0-9]++)?");
    private static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{M}\\p{Nd}_.\\u200c]*+");
    private static final Pattern SETTING = Pattern.compile("([A-Za-z]++)\\s*+=");

    private final String text;
    private int position;
    private int depth;
    private int operators;

    Parser(String text) {
        if (text.length() > LONGEST) {
            throw new InputException("The formula has " + text.length() + " characters; the limit is " + LONGEST + ".");
        }
        this.text = text;
    }

    static boolean isPlainName(String name) {
        return NAME.matcher(name).matches();
    }

    /** How tightly an operator binds; zero for any other character. */
    static int binding(char operator) {
        return switch (operator) {
            case '+', '-' -> 1;
            case '*', '/' -> 2;
            case ':' -> 3;
            case '^' -> 5;
            default -> 0;
        };
    }

    /** The left of the {@code ~}, which is consumed. */
    Expression response() {
        // Events have no value, which a constant stands for.
        Expression response = peek() == '~' ? new Expression.Constant(1) : expression(1);
        expect('~', "'~' between the response and the terms, as in y ~ x + spde()");
        return response;
    }

    Expression wholeExpression() {
        Expression expression = expression(1);
        peek();
        if (position < text.length()) {
            throw fault("'+' or the end (put an attribute name with spaces or signs in backticks, `like this`)");
        }
        return expression;
    }

    private Expression expression(int leastBinding) {
        if (++depth > DEEPEST) {
            throw new InputException("The formula is nested more than " + DEEPEST + " deep, which is the limit.");
        }
        Expression left = accept('-') ? new Expression.Negation(expression(NEGATION)) : operand();
        while (binding(peek()) >= leastBinding) {
            if (++operators > MOST_OPERATORS) {
                throw new InputException("The formula has more than " + MOST_OPERATORS + " operators, the limit.");
            }
            char operator = text.charAt(position++);
            left = new Expression.Operation(operator, left, expression(binding(operator) + (operator == '^' ? 0 : 1)));
        }
        depth--;
        return left;
    }

    private Expression operand() {
        if (accept('(')) {
            Expression inner = expression(1);
            expect(')', "')'");
            return inner;
        }
        if (peek() == '`') {
            return new Expression.Name(quoted());
        }
        if (peek() == '\'' || peek() == '"') {
            return new Expression.Quoted(quoted());
        }
        Optional<Matcher> number = match(NUMBER);
        if (number.isPresent()) {
            double value = Double.parseDouble(number.get().group());
            if (Double.isInfinite(value)) {
                throw fault("a smaller number before this");
            }
            return new Expression.Constant(value);
        }
        String name = match(NAME)
                .orElseThrow(() -> fault("an attribute, a number or a term"))
                .group();
        return accept('(') ? call(name) : new Expression.Name(name);
    }

    private Expression call(String function) {
        List<Expression> arguments = new ArrayList<>();
        Map<String, Expression> settings = new HashMap<>();
        if (!accept(')')) {
            do {
                Optional<Matcher> setting = match(SETTING);
                if (setting.isEmpty()) {
                    arguments.add(function.equals("I") ? comparison() : expression(1));
                } else if (settings.put(setting.get().group(1), expression(1)) != null) {
                    throw new InputException(
                            "The formula sets " + setting.get().group(1) + "= twice in " + function + "().");
                }
            } while (accept(','));
            expect(')', "',' or ')'");
        }
        return new Expression.Call(function, List.copyOf(arguments), Map.copyOf(settings));
    }

    /** Only {@code I()} takes a comparison, so that no other part of a formula has to know of them. */
    private Expression comparison() {
        Expression left = expression(1);
        if (peek() != '<' && peek() != '>') {
            return left;
        }
        char strict = text.charAt(position++);
        char operator = !accept('=') ? strict : strict == '<' ? '≤' : '≥';
        return new Expression.Operation(operator, left, expression(1));
    }

    /** Text up to the closing quote; a doubled quote stands for itself. */
    private String quoted() {
        char quote = text.charAt(position++);
        StringBuilder content = new StringBuilder();
        while (position < text.length()) {
            char next = text.charAt(position++);
            if (next == quote) {
                if (position == text.length() || text.charAt(position) != quote) {
                    return content.toString();
                }
                position++;
            }
            content.append(next);
        }
        throw fault("a closing " + quote);
    }

    private Optional<Matcher> match(Pattern pattern) {
        peek();
        Matcher matcher = pattern.matcher(text).region(position, text.length());
        if (!matcher.lookingAt()) {
            return Optional.empty();
        }
        position = matcher.end();
        return Optional.of(matcher);
    }

    private char peek() {
        while (position < text.length()
                && (Character.isWhitespace(text.charAt(position)) || Character.isSpaceChar(text.charAt(position)))) {
            position++;
        }
        return position < text.length() ? text.charAt(position) : END;
    }

    private boolean accept(char expected) {
        boolean found = peek() == expected;
        position += found ? 1 : 0;
        return found;
    }

    private void expect(char expected, String description) {
        if (!accept(expected)) {
            throw fault(description);
        }
    }

    private InputException fault(String expected) {
        String place = position < text.length()
                ? "at character " + (position + 1) + ", " + Words.quote(text.substring(position))
                : "at its end";
        return new InputException(
                "The formula " + Words.quote(text) + " does not parse " + place + ": expected " + expected + ".");
    }
}
