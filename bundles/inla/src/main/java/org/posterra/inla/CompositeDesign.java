package org.posterra.inla;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A central composite design (Box and Wilson 1951) as a rule for expectations under the standard normal: the origin,
 * the points on the axes and a two-level fraction of resolution V, all but the first on one sphere. The weights make the
 * mass and the second moments exact, and the radius sqrt(d + 2) the mean of |u|^4 as well.
 */
final class CompositeDesign {
    private CompositeDesign() {}

    /** A place and its weight. */
    record Node(double[] u, double weight) {}

    /** The origin comes first. */
    static List<Node> of(int dimensions) {
        double radius = Math.sqrt(dimensions + 2.0);
        List<double[]> corners = dimensions < 2 ? List.of() : corners(dimensions, radius / Math.sqrt(dimensions));
        // This split also makes each fourth moment exact, E u_j^4 = 3 and E u_i^2 u_j^2 = 1.
        double axial = dimensions < 2 ? 1.0 / 6 : 1 / Math.pow(radius, 4);
        double corner = Math.pow(dimensions / (dimensions + 2.0), 2) / Math.max(1, corners.size());
        List<Node> nodes = new ArrayList<>();
        nodes.add(new Node(new double[dimensions], 2 / (dimensions + 2.0)));
        onAxes(dimensions, radius).forEach(u -> nodes.add(new Node(u, axial)));
        corners.forEach(u -> nodes.add(new Node(u, corner)));
        return nodes;
    }

    /** The places at plus and minus {@code radius} on each axis. */
    static List<double[]> onAxes(int dimensions, double radius) {
        List<double[]> places = new ArrayList<>();
        for (int k = 0; k < 2 * dimensions; k++) {
            double[] u = new double[dimensions];
            u[k / 2] = k % 2 == 0 ? radius : -radius;
            places.add(u);
        }
        return places;
    }

    /** Walsh functions, chosen greedily so that no product of up to four is constant (Sanchez and Sanchez 2005). */
    private static List<double[]> corners(int dimensions, double level) {
        List<Integer> indices = new ArrayList<>();
        Set<Integer> upToTwo = new HashSet<>(Set.of(0));
        Set<Integer> upToThree = new HashSet<>(Set.of(0));
        for (int candidate = 1; indices.size() < dimensions; candidate++) {
            int index = candidate;
            if (!upToThree.contains(index)) {
                upToTwo.forEach(product -> upToThree.add(product ^ index));
                indices.forEach(other -> upToTwo.add(other ^ index));
                upToTwo.add(index);
                indices.add(index);
            }
        }
        return IntStream.range(0, 2 * Integer.highestOneBit(indices.get(dimensions - 1)))
                .mapToObj(run -> indices.stream()
                        .mapToDouble(index -> Integer.bitCount(run & index) % 2 == 0 ? level : -level)
                        .toArray())
                .toList();
    }
}
