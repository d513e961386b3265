package org.posterra.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.posterra.core.Words;
import org.posterra.model.Density;
import org.posterra.model.Estimate;
import org.posterra.model.Fit;
import org.posterra.model.family.Link;
import org.posterra.model.term.Basis;
import org.posterra.numeric.Normal;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SymmetricMatrix;

/** The sections on coefficients, curves and hyperparameters. */
final class ParameterSections {
    private static final int MOST_CURVE_POINTS = 400;

    private ParameterSections() {}

    static List<Markup> of(Fit fit, List<String> hints) {
        return Stream.concat(
                        of(fit, "", hints).stream(),
                        fit.presence().stream().flatMap(part -> of(part, "Presence: ", List.of()).stream()))
                .toList();
    }

    /** The headings start with the name of the fit's part, if it is not the main one. */
    private static List<Markup> of(Fit fit, String part, List<String> hints) {
        List<Markup> sections = new ArrayList<>();
        if (!fit.coefficients().isEmpty()) {
            sections.add(coefficients(fit, part));
        }
        List<Markup> curves = curves(fit);
        if (!curves.isEmpty()) {
            sections.add(Page.section(
                            part + "Nonlinear effects",
                            "Each curve is that term's share of the linear predictor, and averages zero.")
                    .add(Page.gallery("curves", curves)));
        }
        List<Estimate> others = fit.parameters()
                .subList(
                        fit.coefficients().size(),
                        fit.parameters().size()
                                - fit.presence()
                                        .map(own -> own.parameters().size())
                                        .orElse(0));
        if (!others.isEmpty()) {
            sections.add(hyperparameters(fit, part, others, hints));
        }
        return sections;
    }

    private static List<Object> summary(Estimate estimate, Fit fit) {
        List<Object> row =
                new ArrayList<>(List.of(estimate.name(), Page.number(estimate.mean()), Page.number(estimate.sd())));
        if (fit.isBayesian()) {
            row.add(Page.number(estimate.q50()));
        }
        row.add(Page.interval(estimate.q025(), estimate.q975()));
        Optional.ofNullable(estimate.extras().get("rhat"))
                .ifPresent(rhat -> row.addAll(List.of(
                        Page.number(estimate.extras().getOrDefault("ess", 0.0)),
                        String.format(Locale.ROOT, "%.3f", rhat))));
        return row;
    }

    private static List<String> headings(String first, Fit fit, List<Estimate> estimates) {
        List<String> headings = new ArrayList<>(
                fit.isBayesian()
                        ? List.of(first, "Mean", "SD", "Median", "95% interval")
                        : List.of(first, "Estimate", "Standard error", "95% interval"));
        if (estimates.get(0).extras().containsKey("rhat")) {
            headings.addAll(List.of("ESS", "R-hat"));
        }
        return headings;
    }

    private static Markup coefficients(Fit fit, String part) {
        Link link = fit.design().link();
        Optional<String> ratio = PlainWords.ratioOf(fit);
        List<String> headings = headings("Coefficient", fit, fit.coefficients());
        headings.add("Against zero");
        ratio.ifPresent(name ->
                headings.add(name.substring(0, 1).toUpperCase(Locale.ROOT) + name.substring(1) + " ratio (95%)"));
        List<List<Object>> rows = new ArrayList<>();
        for (Estimate estimate : fit.coefficients()) {
            List<Object> row = summary(estimate, fit);
            row.add(againstZero(estimate));
            if (ratio.isPresent()) {
                row.add(
                        estimate.name().equals(Fit.INTERCEPT)
                                ? ""
                                : Page.number(Math.exp(estimate.q50())) + " ("
                                        + Page.interval(Math.exp(estimate.q025()), Math.exp(estimate.q975())) + ")");
            }
            rows.add(row);
        }
        String scale = link == Link.IDENTITY ? "in the response's units" : "on the " + link.label() + " scale";
        return Page.section(
                        part + "Coefficients",
                        "Effects are " + scale
                                + ", for one unit of each covariate. They are associations, not proof of cause.")
                .add(Page.table(headings, rows));
    }

    /** Each row has its own scale, since covariates have their own units. */
    private static Markup againstZero(Estimate estimate) {
        double zoom = 54 / Math.max(Math.abs(estimate.q025()), Math.abs(estimate.q975()));
        boolean clear = estimate.q025() * estimate.q975() > 0;
        return Markup.of(
                        "svg",
                        "class",
                        clear ? "spark clear" : "spark",
                        "viewBox",
                        "-60 -8 120 16",
                        "role",
                        "img",
                        "aria-label",
                        clear ? "excludes zero" : "includes zero")
                .add(
                        Chart.segment("axis", 0, -8, 0, 8),
                        Chart.segment("span", zoom * estimate.q025(), 0, zoom * estimate.q975(), 0),
                        Markup.of("circle", "cx", zoom * estimate.q50(), "r", 3));
    }

    private static List<Markup> curves(Fit fit) {
        List<Markup> figures = new ArrayList<>();
        double[] mean = fit.posterior().mean();
        SymmetricMatrix covariance = fit.posterior().covariance();
        for (int b = 0; b < fit.design().bases().size(); b++) {
            Basis basis = fit.design().bases().get(b);
            int start = fit.design().start(b);
            basis.knots().ifPresent(knots -> {
                int[] shown = IntStream.range(0, knots.length)
                        .filter(k -> k % (knots.length / MOST_CURVE_POINTS + 1) == 0)
                        .toArray();
                double[] x = Arrays.stream(shown).mapToDouble(k -> knots[k]).toArray();
                double[] middle =
                        Arrays.stream(shown).mapToDouble(k -> mean[start + k]).toArray();
                double[] sd = Arrays.stream(shown)
                        .mapToDouble(k -> Math.sqrt(Math.max(0, covariance.get(start + k, start + k))))
                        .toArray();
                double[] low = Vectors.plus(middle, -Normal.Z_975, sd);
                double[] high = Vectors.plus(middle, Normal.Z_975, sd);
                Chart.Axis effect = Chart.Axis.linear(
                        "effect",
                        Arrays.stream(low).min().orElseThrow(),
                        Arrays.stream(high).max().orElseThrow());
                figures.add(new Chart(
                                "The curve " + basis.label(),
                                Chart.Axis.linear(Words.list(basis.attributes()), x[0], x[x.length - 1]),
                                effect)
                        .band("band", x, low, high)
                        .level("prior", 0)
                        .line("posterior", x, middle)
                        .figure(basis.label(), "Posterior mean, with a 95% band for the effect at each value."));
            });
        }
        return figures;
    }

    private static Markup hyperparameters(Fit fit, String part, List<Estimate> estimates, List<String> hints) {
        List<Markup> figures = new ArrayList<>();
        for (Density density : fit.densities()) {
            double[] x = density.values();
            Chart.Axis axis = density.logarithmic()
                    ? Chart.Axis.logarithmic("log scale", x[0], x[x.length - 1])
                    : Chart.Axis.linear("", x[0], x[x.length - 1]);
            double top = 1.05
                    * Math.max(
                            Vectors.largest(density.posterior()),
                            Math.min(Vectors.largest(density.prior()), 2 * Vectors.largest(density.posterior())));
            figures.add(new Chart("Prior and posterior of " + density.name(), axis, Chart.Axis.bare(top))
                    .band("band", x, new double[x.length], density.posterior())
                    .line("posterior", x, density.posterior())
                    .line("prior", x, density.prior())
                    .figure(density.name(), ""));
        }
        boolean anySigma =
                estimates.stream().anyMatch(estimate -> estimate.name().endsWith(".sigma"));
        String reading = hints.stream().map(hint -> hint + " ").collect(Collectors.joining())
                + (anySigma ? "A sigma is the typical size of an effect. " : "")
                + (figures.isEmpty()
                        ? ""
                        : "In the charts the posterior is solid and the prior dashed: where they are alike, the data have said little.");
        return Page.section(
                        part + (fit.densities().isEmpty() ? "Other parameters" : "Hyperparameters"), reading.strip())
                .add(Page.table(
                        headings("Parameter", fit, estimates),
                        estimates.stream()
                                .map(estimate -> summary(estimate, fit))
                                .toList()))
                .add(Page.gallery("charts", figures));
    }
}
