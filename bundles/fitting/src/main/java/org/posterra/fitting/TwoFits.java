package org.posterra.fitting;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.posterra.core.json.JsonObject;
import org.posterra.model.Estimate;
import org.posterra.model.Fit;
import org.posterra.model.LeftOut;
import org.posterra.model.Pointwise;
import org.posterra.model.Summary;
import org.posterra.model.family.Response;
import org.posterra.model.family.TwoPart;
import org.posterra.model.prior.Priors;
import org.posterra.numeric.Normal;
import org.posterra.numeric.Vectors;

/** Joins the fits of a family's two parts. They share nothing, so each row's log likelihood is the sum of theirs. */
record TwoFits(Fit amount, Fit presence, Response response) {
    Fit joined() {
        Optional<Pointwise> pointwise =
                amount.pointwise().flatMap(own -> presence.pointwise().map(other -> pointwise(own, other)));
        Optional<LeftOut> leftOut =
                amount.leftOut().flatMap(own -> presence.leftOut().map(other -> leftOut(own, other)));
        Summary own = amount.overview();
        Summary other = presence.overview();
        Map<String, Double> criteria = new LinkedHashMap<>(own.criteria());
        other.criteria().forEach((name, value) -> criteria.merge(name, value, Double::sum));
        leftOut.ifPresent(errors -> criteria.put("looRmse", errors.rmse()));
        double share =
                Arrays.stream(response.values()).filter(value -> value > 0).count() / (double) response.size();
        Summary summary = new Summary(
                own.formula(),
                own.response(),
                own.family(),
                own.link(),
                own.method(),
                own.bayesian(),
                false,
                own.familyChoice(),
                own.trials(),
                join(
                        own.warnings(),
                        other.warnings().stream()
                                .filter(warning -> !own.warnings().contains(warning))
                                .map(warning -> "For presence: " + warning)),
                join(
                        own.parameters(),
                        other.parameters().stream()
                                .map(one -> new Estimate(
                                        TwoPart.PREFIX + one.name(),
                                        one.mean(),
                                        one.sd(),
                                        one.q025(),
                                        one.q50(),
                                        one.q975(),
                                        one.extras()))),
                criteria,
                own.observations(),
                own.overallEta() + Math.log(share),
                join(
                        own.priors(),
                        other.priors().stream()
                                .map(prior -> new Priors.Setting(
                                        TwoPart.PREFIX + prior.name(), prior.text(), prior.isDefault()))),
                new JsonObject()
                        .putAll(own.details())
                        .put(
                                "presence",
                                new JsonObject()
                                        .put("formula", other.formula())
                                        .putAll(other.details())
                                        .put("diagnostics", other.diagnostics())),
                diagnostics(own.diagnostics(), other.diagnostics()),
                other.seconds());
        return new Fit(
                summary,
                amount.sample(),
                amount.design(),
                amount.posterior(),
                amount.densities(),
                pointwise,
                leftOut,
                Optional.empty(),
                amount.plots(),
                amount.outcome(),
                Optional.of(presence));
    }

    private static JsonObject diagnostics(JsonObject own, JsonObject other) {
        JsonObject both = new JsonObject().putAll(own);
        return other.has("converged") && !other.flag("converged") ? both.put("converged", false) : both;
    }

    private static <T> List<T> join(List<T> first, Stream<T> second) {
        return Stream.concat(first.stream(), second).toList();
    }

    /** A value above zero lies in its own distribution, squeezed into what the probability of zero leaves. */
    private Pointwise pointwise(Pointwise own, Pointwise other) {
        double[] pit = new double[response.size()];
        double[] below = new double[pit.length];
        for (int row = 0; row < pit.length; row++) {
            boolean above = response.values()[row] > 0;
            double zero = above ? other.pitBelow()[row] : other.pit()[row];
            pit[row] = above ? zero + (1 - zero) * own.pit()[row] : zero;
            below[row] = above ? zero + (1 - zero) * own.pitBelow()[row] : 0;
        }
        return new Pointwise(
                Vectors.plus(own.logCpo(), 1, other.logCpo()),
                pit,
                below,
                Vectors.plus(own.dic(), 1, other.dic()),
                Vectors.plus(own.waic(), 1, other.waic()),
                Vectors.map(
                        pit,
                        below,
                        (high, low) -> Normal.quantile(Math.max(1e-12, Math.min(1 - 1e-12, (high + low) / 2)))));
    }

    private LeftOut leftOut(LeftOut own, LeftOut other) {
        return new LeftOut(
                own.source(),
                own.rows(),
                IntStream.range(0, response.size())
                        .mapToDouble(row -> {
                            double value = response.values()[row];
                            return value - (value - own.errors()[row]) * (Math.signum(value) - other.errors()[row]);
                        })
                        .toArray());
    }
}
