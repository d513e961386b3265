package org.posterra.process.cells;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.posterra.core.Words;
import org.posterra.model.data.Table;
import org.posterra.space.ShapeLocator;
import org.posterra.space.Sites;
import org.posterra.space.nearness.SiteIndex;

/**
 * Spreads events that share one place. Geocoding stacks them at a street's or a town's centre, and a field would take each
 * stack for a pattern of no range. A stack is laid evenly over the least disc that holds as many other events, so it at
 * most doubles the intensity there; where all are stacked alike, that disc reaches the next stack.
 */
final class Repeats {
    private static final double GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
    private static final int MOST_HALVINGS = 8;

    private final Sites events;
    private final Sites.Distinct distinct;
    private final int[] sizes;

    Repeats(Sites events) {
        this.events = events;
        distinct = events.distinct();
        sizes = new int[distinct.places().size()];
        Arrays.stream(distinct.of()).forEach(place -> sizes[place]++);
    }

    /** Empty if no place repeats. */
    Optional<String> describe(Table rows) {
        int largest = Arrays.stream(sizes).max().orElse(0);
        int first = IntStream.range(0, events.size())
                .filter(event -> sizes[distinct.of()[event]] == largest)
                .findFirst()
                .orElse(0);
        return Optional.of(Words.count(
                                Arrays.stream(sizes).filter(size -> size > 1).sum(), "event") + " share "
                        + Words.count(
                                Arrays.stream(sizes).filter(size -> size > 1).count(), "place")
                        + ", as geocoded addresses do; the most are " + largest + ", at that of feature "
                        + rows.id(first) + ".")
                .filter(any -> largest > 1);
    }

    /** A place that would leave the area searched is drawn back towards its stack. */
    Sites spread(ShapeLocator window) {
        Sites places = distinct.places();
        SiteIndex index = new SiteIndex(places);
        double[] radii = IntStream.range(0, sizes.length)
                .mapToDouble(place -> sizes[place] > 1 ? radius(index, place) : 0)
                .toArray();
        Sites moved = new Sites(events.x().clone(), events.y().clone());
        int[] seen = new int[sizes.length];
        for (int event = 0; event < events.size(); event++) {
            int place = distinct.of()[event];
            int turn = seen[place]++;
            double reach = radii[place] * Math.sqrt(turn / (double) sizes[place]);
            for (int halving = 0; turn > 0 && halving < MOST_HALVINGS; halving++, reach /= 2) {
                double x = places.x()[place] + reach * Math.cos(GOLDEN_ANGLE * (turn + place));
                double y = places.y()[place] + reach * Math.sin(GOLDEN_ANGLE * (turn + place));
                if (window.locate(x, y) >= 0) {
                    moved.x()[event] = x;
                    moved.y()[event] = y;
                    break;
                }
            }
        }
        return moved;
    }

    private double radius(SiteIndex index, int place) {
        for (int count = 8; ; count *= 4) {
            SiteIndex.Search search = index.search(count)
                    .at(distinct.places().x()[place], distinct.places().y()[place]);
            int others = 0;
            for (int rank = 1; rank < search.size(); rank++) {
                others += sizes[search.site(rank)];
                if (others >= sizes[place] || rank == sizes.length - 1) {
                    return Math.sqrt(search.squaredDistance(rank));
                }
            }
            if (search.size() == sizes.length) {
                return 0;
            }
        }
    }
}
