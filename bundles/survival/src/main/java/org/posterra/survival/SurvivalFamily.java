package org.posterra.survival;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.posterra.core.InputException;
import org.posterra.core.json.JsonObject;
import org.posterra.model.family.Baseline;
import org.posterra.model.family.Family;
import org.posterra.model.family.Link;
import org.posterra.model.family.Observations;
import org.posterra.model.family.Response;
import org.posterra.model.family.Times;

/** What the families of times share. Their link is the logarithm of the ratio that eta multiplies. */
abstract class SurvivalFamily implements Family {
    private final String name;

    SurvivalFamily(String name) {
        this.name = name;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public List<Link> links() {
        return List.of(Link.LOG);
    }

    @Override
    public boolean isSurvival() {
        return true;
    }

    /** The mean and standard deviation of the log times, which carry the unit of time. */
    static double[] logMoments(Response response) {
        double[] logs = response.times().orElseThrow().logs();
        double sd = Math.sqrt(StatUtils.variance(logs));
        if (!(sd > 1e-9)) {
            throw new InputException(
                    "Every time of " + response.name() + " is the same, so there is no survival curve to fit."
                            + " Model the event itself, with --family binomial.");
        }
        return new double[] {StatUtils.mean(logs), sd};
    }

    /** What their observations share. */
    abstract static class Observed implements Observations {
        final Times times;
        private final Baseline baseline;

        Observed(Response response, Baseline baseline) {
            this.times = response.times().orElseThrow();
            this.baseline = baseline;
        }

        @Override
        public Optional<Baseline> baseline() {
            return Optional.of(baseline);
        }

        @Override
        public double centre() {
            return 0;
        }

        @Override
        public boolean isDiscrete() {
            return false;
        }

        @Override
        public boolean hasMass(int row) {
            return !times.isExact(row);
        }

        @Override
        public int extreme(int row) {
            int towardsEvent = !times.hasEvent(row) ? -1 : times.left()[row] == times.entry()[row] ? 1 : 0;
            return baseline.isAccelerated() ? -towardsEvent : towardsEvent;
        }

        @Override
        public void describe(double[] theta, JsonObject summary) {
            JsonObject survival = new JsonObject()
                    .put("ratio", baseline.ratio())
                    .put(
                            "events",
                            IntStream.range(0, times.size())
                                    .filter(times::hasEvent)
                                    .count())
                    .put("lastTime", times.last());
            summary.put("survival", survival);
        }
    }
}
