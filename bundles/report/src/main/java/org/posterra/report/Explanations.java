package org.posterra.report;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.posterra.model.Catalogue;
import org.posterra.model.Fit;
import org.posterra.model.Plot;
import org.posterra.model.coding.SlopeBasis;
import org.posterra.model.explanation.Explained;
import org.posterra.model.explanation.Wording;
import org.posterra.model.family.Family;
import org.posterra.model.family.Link;
import org.posterra.model.term.Basis;

/** What a fit's own family and terms have to say of it. */
record Explanations(Fit fit, Catalogue catalogue, boolean metres) implements Wording {
    private List<Basis> latent() {
        return fit.design().bases().subList(1, fit.design().bases().size());
    }

    private static Stream<Explained> explained(Object plugIn) {
        return plugIn instanceof Explained explained ? Stream.of(explained) : Stream.empty();
    }

    /** A random slope is not left to its term, which would describe it as an effect on the level. */
    List<String> ofTerms() {
        return latent().stream()
                .flatMap(basis -> basis instanceof SlopeBasis slope
                        ? ofSlope(slope).stream()
                        : explained(catalogue.termType(basis.type()))
                                .flatMap(term -> term.findings(basis.label(), fit.overview(), this).stream()))
                .toList();
    }

    private Optional<String> ofSlope(SlopeBasis slope) {
        return fit.parameter(slope.label() + ".sigma")
                .filter(any -> slope.isSpatial())
                .map(sigma -> "The coefficient of " + slope.covariate().text()
                        + " differs from place to place, typically by " + number(sigma.q50()) + " (95% interval "
                        + interval(sigma.q025(), sigma.q975()) + ").");
    }

    List<Plot> plots() {
        return latent().stream()
                .flatMap(basis -> explained(catalogue.termType(basis.type()))
                        .flatMap(term -> term.plots(basis.label(), fit.overview(), this).stream()))
                .toList();
    }

    List<String> ofFamily() {
        return explained(family())
                .flatMap(family -> family.findings("family", fit.overview(), this).stream())
                .toList();
    }

    private Family family() {
        return catalogue.family(fit.overview().family());
    }

    List<String> hints() {
        return Stream.<Object>concat(
                        latent().stream().map(basis -> catalogue.termType(basis.type())), Stream.of(family()))
                .flatMap(Explanations::explained)
                .flatMap(plugIn -> plugIn.parameterHint().stream())
                .distinct()
                .toList();
    }

    @Override
    public String number(double value) {
        return Page.number(value);
    }

    @Override
    public String interval(double low, double high) {
        return Page.interval(low, high);
    }

    @Override
    public String distance(double length) {
        return Page.distance(length, metres);
    }

    @Override
    public String spatialSize(double sigma) {
        Link link = fit.design().link();
        return "Location alone typically "
                + PlainWords.ratioOf(fit)
                        .map(ratio -> "multiplies or divides the " + ratio + " by " + Page.number(Math.exp(sigma)))
                        .orElse("moves the " + (link == Link.IDENTITY ? "level" : "linear predictor")
                                + " up or down by " + Page.number(sigma))
                + " (one standard deviation of the spatial effect).";
    }
}
