package org.posterra.report;

import java.util.List;
import java.util.Optional;

/**
 * What a report says of the call that made it.
 *
 * @param crs the name of the working CRS; absent on a plain plane, whose distances have no unit
 * @param command the command line that gives the result again
 */
public record Circumstances(Optional<String> crs, List<String> warnings, String command, boolean onGlobe) {
    /** For work in a plane. */
    public Circumstances(Optional<String> crs, List<String> warnings, String command) {
        this(crs, warnings, command, false);
    }

    boolean isInMetres() {
        return crs.isPresent();
    }

    List<Markup> figures(List<MapFigure> maps) {
        return maps.stream().map(map -> map.figure(isInMetres(), onGlobe)).toList();
    }
}
