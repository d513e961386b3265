package org.posterra.space.nearness;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.posterra.space.Sites;

class LatticeTest {
    /** Cells of any shape, turned, bent as a projection bends a graticule, and with a fifth of them missing. */
    @Property(seed = "1", tries = 60)
    void aGridIsRecognised(
            @ForAll @IntRange(min = 4, max = 60) int columns,
            @ForAll @IntRange(min = 4, max = 60) int rows,
            @ForAll long seed) {
        Random random = new Random(seed);
        double aspect = Math.exp(random.nextDouble(-0.8, 0.8));
        double turn = random.nextDouble(-0.1, 0.1);
        int[] kept = IntStream.range(0, columns * rows)
                .filter(cell -> cell == 0 || cell == columns * rows - 1 || random.nextDouble() > 0.2)
                .toArray();
        Sites sites = new Sites(
                Arrays.stream(kept)
                        .mapToDouble(cell -> 9000
                                + 100
                                        * (cell % columns * (1 - 0.0005 * (cell / columns))
                                                + turn * aspect * (cell / columns)))
                        .toArray(),
                Arrays.stream(kept)
                        .mapToDouble(cell -> 100
                                * (aspect * (cell / columns)
                                        - turn * (cell % columns)
                                        + 0.0002 * Math.pow(cell % columns, 2)))
                        .toArray());

        assertThat(Lattice.recognise(sites).orElseThrow().cells(sites)).containsExactly(kept);
    }

    @Property(seed = "2", tries = 40)
    void scatteredPointsAreNotAGridAndSnapToAboutOneACell(
            @ForAll @IntRange(min = 20, max = 500) int count, @ForAll long seed) {
        Random random = new Random(seed);
        Sites sites = new Sites(
                random.doubles(count, 0, 3).toArray(), random.doubles(count).toArray());
        Lattice lattice = Lattice.snapped(sites);

        assertThat(Lattice.recognise(sites)).isEmpty();
        assertThat(lattice.cells(sites)).doesNotContain(-1);
        assertThat(lattice.cells()).isBetween(count / 2, 2 * count);
    }
}
