package org.posterra.fitting.checks;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.posterra.core.Words;
import org.posterra.model.Model;
import org.posterra.model.family.Family;
import org.posterra.model.family.Response;
import org.posterra.numeric.Tails;
import org.posterra.space.Sites;
import org.posterra.space.nearness.SiteIndex;

/**
 * The observations that a heavy-tailed family takes for errors, so that the map does not follow them.
 *
 * @param sides for each observation: -1 or 1 if it is discounted as too low or too high, and otherwise 0
 */
public record Outliers(Response response, int[] sides) {
    private static final int NEIGHBOURS = 3;
    private static final double BY_CHANCE = 0.05;

    public static Outliers of(Model model, double[] theta, double[] eta) {
        double[] own = model.familyTheta(theta);
        return new Outliers(
                model.response(),
                IntStream.range(0, eta.length)
                        .map(row -> model.observations().discounted(row, own, eta[row]))
                        .toArray());
    }

    private int[] rows() {
        return IntStream.range(0, sides.length).filter(row -> sides[row] != 0).toArray();
    }

    /** Errors fall anywhere. If those on one side are each other's neighbours more often than chance allows, they are a pattern. */
    public boolean clump() {
        int[] rows = rows();
        if (rows.length < 2 || !response.table().hasSites()) {
            return false;
        }
        Sites sites = response.table().sites();
        SiteIndex.Search search = new SiteIndex(sites).search(NEIGHBOURS + 1);
        Set<List<Integer>> pairs = new HashSet<>();
        for (int row : rows) {
            search.at(sites.x()[row], sites.y()[row]);
            IntStream.range(0, search.size())
                    .map(search::site)
                    .filter(other -> other != row && sides[other] == sides[row])
                    .forEach(other -> pairs.add(List.of(Math.min(row, other), Math.max(row, other))));
        }
        double high = Arrays.stream(sides).filter(side -> side > 0).count();
        double low = rows.length - high;
        double expected = (high * (high - 1) + low * (low - 1)) / 2 * NEIGHBOURS / (sides.length - 1);
        return !pairs.isEmpty() && Tails.gamma(pairs.size(), expected) < BY_CHANCE;
    }

    Optional<String> warning(Family family) {
        int[] rows = rows();
        return rows.length == 0
                ? Optional.empty()
                : Optional.of("The " + family.name() + " family takes " + Words.count(rows.length, "extreme value")
                        + " of " + Words.quote(response.name())
                        + " (" + response.table().features(rows) + ") for errors, and the map does not follow them."
                        + (clump()
                                ? " They lie together, so they are probably real: use"
                                : " If they are real and matter, use")
                        + " another --family.");
    }
}
