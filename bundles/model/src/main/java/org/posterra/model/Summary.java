package org.posterra.model;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.posterra.core.Internal;
import org.posterra.core.json.JsonObject;
import org.posterra.model.data.Support;
import org.posterra.model.predictive.NotNegative;
import org.posterra.model.prior.Priors;

/**
 * What a fit found: the content of {@code summary.json}.
 *
 * @param bayesian false if the numbers are point estimates and standard errors
 * @param notNegative whether predictions are cut off at zero
 * @param parameters the coefficients in their order, then the others
 * @param criteria such as {@code dic} or {@code aic}, by the estimator
 * @param overallEta a typical linear predictor, less any offset
 * @param details what the family and the terms report beside their parameters, under names of their own
 * @param diagnostics how the estimator fared
 * @param seconds NaN for a fit that was read from a file
 */
public record Summary(
        String formula,
        String response,
        String family,
        String link,
        String method,
        boolean bayesian,
        boolean notNegative,
        Optional<FamilyChoice> familyChoice,
        Optional<Trials> trials,
        List<String> warnings,
        List<Estimate> parameters,
        Map<String, Double> criteria,
        Counts observations,
        double overallEta,
        List<Priors.Setting> priors,
        JsonObject details,
        JsonObject diagnostics,
        double seconds) {
    private static final String SAME_AS = "sameAs";
    private static final List<String> TYPED = List.of(
            "formula",
            "response",
            "family",
            "link",
            "method",
            "bayesian",
            NotNegative.FLAG,
            "familyChoice",
            "trials",
            "typicalTrials",
            "warnings",
            "parameters",
            "criteria",
            "observations",
            "overallEta",
            "priors",
            "diagnostics",
            "seconds");

    /**
     * The number of trials behind a count.
     *
     * @param typical the median; absent in a model file of format 1
     */
    public record Trials(String attribute, OptionalDouble typical) {}

    /** How many rows entered the fit, and how many could not. */
    public record Counts(int used, int dropped) {
        public JsonObject toJson() {
            return new JsonObject().put("used", used).put("dropped", dropped);
        }
    }

    /** Of times to an event: how many had it, and the last time observed. */
    public record Events(int count, double lastTime) {}

    /** Components may be added, so only Posterra makes one. */
    @Internal
    public Summary {
        warnings = List.copyOf(warnings);
        parameters = List.copyOf(parameters);
        criteria = Collections.unmodifiableMap(new LinkedHashMap<>(criteria));
        priors = List.copyOf(priors);
    }

    public Optional<Estimate> parameter(String name) {
        return parameters.stream()
                .filter(estimate -> estimate.name().equals(name))
                .findFirst();
    }

    public Optional<Events> events() {
        return details.find("survival")
                .map(survival -> new Events(survival.integer("events"), survival.number("lastTime")));
    }

    /** The level of each factor with which its others are compared. */
    public Map<String, String> referenceLevels() {
        Map<String, String> levels = new LinkedHashMap<>();
        details.find("referenceLevels")
                .ifPresent(json -> json.names().forEach(factor -> levels.put(factor, json.text(factor))));
        return levels;
    }

    /** With what the caller knows beyond the fit: all the warnings, further details, and the time spent before it. */
    @Internal
    public Summary completed(List<String> allWarnings, JsonObject more, double earlier) {
        return new Summary(
                formula,
                response,
                family,
                link,
                method,
                bayesian,
                notNegative,
                familyChoice,
                trials,
                allWarnings,
                parameters,
                criteria,
                observations,
                overallEta,
                priors,
                new JsonObject().putAll(details).putAll(more),
                diagnostics,
                Math.rint(1e3 * (seconds + earlier)) / 1e3);
    }

    /** What the mean is a rate of, such as "square metre", if the rows were made up of cells. */
    public Optional<String> ratePer() {
        return details.has(Support.KEY) ? Optional.of(details.text(Support.KEY)) : Optional.empty();
    }

    /** With other counts of the rows. */
    @Internal
    public Summary counting(Counts others) {
        return new Summary(
                formula,
                response,
                family,
                link,
                method,
                bayesian,
                notNegative,
                familyChoice,
                trials,
                warnings,
                parameters,
                criteria,
                others,
                overallEta,
                priors,
                details,
                diagnostics,
                seconds);
    }

    public JsonObject toJson() {
        JsonObject json = new JsonObject()
                .put("formula", formula)
                .put("response", response)
                .put("family", family)
                .put("link", link)
                .put("method", method)
                .put("bayesian", bayesian);
        if (notNegative) {
            json.put(NotNegative.FLAG, true);
        }
        familyChoice.ifPresent(choice -> json.put("familyChoice", choice.toJson()));
        trials.ifPresent(known -> {
            json.put("trials", known.attribute);
            known.typical.ifPresent(typical -> json.put("typicalTrials", typical));
        });
        json.put("warnings", warnings)
                .put(
                        "parameters",
                        Stream.concat(parameters.stream().map(Estimate::toJson), shortNamed())
                                .toList())
                .put("criteria", JsonObject.ofNumbers(criteria))
                .put("observations", observations.toJson())
                .put("overallEta", overallEta)
                .put("priors", priors.stream().map(Priors.Setting::toJson).toList())
                .putAll(details)
                .put("diagnostics", diagnostics);
        return Double.isNaN(seconds) ? json : json.put("seconds", seconds);
    }

    /** The coefficient factor(month)[2] is listed as month[2] too, which is its name if the attribute is text. */
    private Stream<JsonObject> shortNamed() {
        return parameters.stream()
                .flatMap(estimate -> Stream.of(estimate.name().replaceAll("\\bfactor\\(([^()]*)\\)\\[", "$1["))
                        .filter(name ->
                                !name.equals(estimate.name()) && parameter(name).isEmpty())
                        .map(name -> estimate.toJson().put("name", name).put(SAME_AS, estimate.name())));
    }

    public static Summary fromJson(JsonObject json) {
        Map<String, Double> criteria = new LinkedHashMap<>();
        json.object("criteria")
                .names()
                .forEach(name -> criteria.put(name, json.object("criteria").number(name)));
        OptionalDouble typical =
                json.has("typicalTrials") ? OptionalDouble.of(json.number("typicalTrials")) : OptionalDouble.empty();
        return new Summary(
                json.text("formula"),
                json.text("response"),
                json.text("family"),
                json.text("link"),
                json.text("method"),
                json.flag("bayesian"),
                json.has(NotNegative.FLAG),
                json.find("familyChoice").map(FamilyChoice::fromJson),
                json.has("trials") ? Optional.of(new Trials(json.text("trials"), typical)) : Optional.empty(),
                json.texts("warnings"),
                json.objects("parameters").stream()
                        .filter(one -> !one.has(SAME_AS))
                        .map(Estimate::fromJson)
                        .toList(),
                criteria,
                new Counts(
                        json.object("observations").integer("used"),
                        json.object("observations").integer("dropped")),
                json.number("overallEta"),
                json.objects("priors").stream()
                        .map(prior ->
                                new Priors.Setting(prior.text("name"), prior.text("prior"), prior.flag("default")))
                        .toList(),
                json.without(TYPED),
                json.object("diagnostics"),
                json.has("seconds") ? json.number("seconds") : Double.NaN);
    }
}
