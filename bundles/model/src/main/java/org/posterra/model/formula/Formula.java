package org.posterra.model.formula;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.posterra.core.InputException;

/**
 * A formula sorted into its parts. {@code a*b} stands for {@code a + b + a:b}, and {@code -} removes a term.
 *
 * @param products the fixed effects, each a product of variables, simplest first
 * @param latent the calls that are not functions of attributes, such as {@code spde()}
 */
public record Formula(
        String text,
        Expression response,
        boolean intercept,
        List<List<Expression>> products,
        List<Expression> offsets,
        List<Expression.Call> latent) {
    private static final int MOST_TERMS = 500;
    private static final Set<Expression> ONE = Set.of();
    private static final Set<Expression> ZERO = Set.of(new Expression.Constant(0));

    public static Formula parse(String text) {
        Parser parser = new Parser(text);
        Expression response = parser.response();
        Set<Set<Expression>> terms = new LinkedHashSet<>(List.of(ONE));
        collect(parser.wholeExpression(), true, terms);
        boolean intercept = terms.remove(ONE);
        intercept &= !terms.remove(ZERO);

        List<List<Expression>> products = new ArrayList<>();
        List<Expression> offsets = new ArrayList<>();
        List<Expression.Call> latent = new ArrayList<>();
        for (Set<Expression> term : terms) {
            Optional<Expression.Call> special =
                    term.stream().flatMap(part -> special(part).stream()).findFirst();
            if (special.isEmpty()) {
                products.add(List.copyOf(term));
            } else if (term.size() > 1) {
                throw new InputException("The formula puts " + special.get().text()
                        + " in an interaction; add it on its own, with '+'.");
            } else if (special.get().function().equals("offset")) {
                offsets.add(new Arguments(special.get(), 1, 1).argument(0));
            } else {
                latent.add(special.get());
            }
        }
        products.sort(Comparator.comparingInt(List::size));
        return new Formula(
                text.strip(), response, intercept, List.copyOf(products), List.copyOf(offsets), List.copyOf(latent));
    }

    /** The attributes on the right of the {@code ~}, given what each latent term reads. */
    public List<String> covariates(Function<Expression.Call, List<Expression>> readBy) {
        return Stream.of(
                        products.stream().flatMap(List::stream),
                        offsets.stream(),
                        latent.stream().map(readBy).flatMap(List::stream))
                .flatMap(parts -> parts)
                .flatMap(part -> part.attributes().stream())
                .distinct()
                .toList();
    }

    private static Optional<Expression.Call> special(Expression part) {
        return part instanceof Expression.Call call && !Variables.functions().contains(call.function())
                ? Optional.of(call)
                : Optional.empty();
    }

    private static void collect(Expression node, boolean adding, Set<Set<Expression>> terms) {
        if (node instanceof Expression.Negation negation) {
            collect(negation.operand(), !adding, terms);
        } else if (node instanceof Expression.Operation sum && Parser.binding(sum.operator()) == 1) {
            collect(sum.left(), adding, terms);
            collect(sum.right(), adding == (sum.operator() == '+'), terms);
        } else if (adding) {
            terms.addAll(expand(node));
        } else {
            terms.removeAll(expand(node));
        }
        if (terms.size() > MOST_TERMS) {
            throw tooMany();
        }
    }

    private static Set<Set<Expression>> expand(Expression node) {
        if (node instanceof Expression.Constant constant && (constant.value() == 0 || constant.value() == 1)) {
            return Set.of(constant.value() == 1 ? ONE : ZERO);
        }
        if (node instanceof Expression.Name || node instanceof Expression.Call) {
            return Set.of(Set.of(node));
        }
        if (node instanceof Expression.Operation product && (product.operator() == ':' || product.operator() == '*')) {
            return cross(product);
        }
        String remedy = node instanceof Expression.Quoted
                ? "Quote an attribute's name with backticks, `like this`."
                : "For arithmetic write I(" + node.text() + ").";
        throw new InputException("The formula has " + node.text() + " where a term belongs. " + remedy);
    }

    private static Set<Set<Expression>> cross(Expression.Operation product) {
        Set<Set<Expression>> left = new LinkedHashSet<>();
        Set<Set<Expression>> right = new LinkedHashSet<>();
        collect(product.left(), true, left);
        collect(product.right(), true, right);
        if (left.size() * right.size() > MOST_TERMS) {
            throw tooMany();
        }
        Set<Set<Expression>> terms = new LinkedHashSet<>();
        if (product.operator() == '*') {
            terms.addAll(left);
            terms.addAll(right);
        }
        for (Set<Expression> first : left) {
            for (Set<Expression> second : right) {
                Set<Expression> both = new LinkedHashSet<>(first);
                both.addAll(second);
                terms.add(both);
            }
        }
        return terms;
    }

    private static InputException tooMany() {
        return new InputException("The formula expands to more than " + MOST_TERMS + " terms, which is the limit.");
    }
}
