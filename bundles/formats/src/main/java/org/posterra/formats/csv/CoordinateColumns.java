package org.posterra.formats.csv;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.geotools.api.feature.simple.SimpleFeatureType;
import org.geotools.api.feature.type.AttributeDescriptor;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.formats.common.ReadOption;
import org.posterra.formats.support.Source;

/** The two columns of a table that hold its points. */
public record CoordinateColumns(String x, String y) {
    /** Feature type user data: the names of the two columns, as a list. */
    static final String NAMES_KEY = "posterra.coordinateColumns";
    /** Feature type user data: true if the columns are named like longitude and latitude. */
    static final String LON_LAT_KEY = "posterra.lonLatColumns";

    // These match the keys of names, which have no case, spaces or punctuation.
    private static final String DEGREES = "(?:dd|deg|degrees|wgs84)?";
    private static final Predicate<String> LONGITUDE =
            like("(?:decimal|gps)?(?:lon|long|lng|longitude)" + DEGREES + "|طولجغرافیا[یئ]ی|خطالطول");
    private static final Predicate<String> LATITUDE =
            like("(?:decimal|gps)?(?:lat|latitude)" + DEGREES + "|عرضجغرافیا[یئ]ی|خطالعرض");
    private static final List<Map.Entry<Predicate<String>, Predicate<String>>> USUAL_PAIRS = List.of(
            Map.entry("x"::equals, "y"::equals),
            Map.entry("x"::equalsIgnoreCase, "y"::equalsIgnoreCase),
            Map.entry(LONGITUDE, LATITUDE),
            Map.entry(like("eastingm?"), like("northingm?")),
            Map.entry(like("xcoord(?:inate)?|(?:coord|point|utm)x"), like("ycoord(?:inate)?|(?:coord|point|utm)y")));

    /** Refuses {@code --x} and {@code --y} that none of a call's layers took. */
    public static void checkUsed(Map<ReadOption, String> options, List<SimpleFeatureCollection> layers) {
        Optional<CoordinateColumns> stated = stated(options);
        if (stated.isEmpty() || layers.stream().anyMatch(layer -> stated.get().wereUsedIn(layer.getSchema()))) {
            return;
        }
        String found = layers.stream()
                .map(SimpleFeatureCollection::getSchema)
                .map(type -> " " + type.getTypeName() + " has the attributes " + Words.list(namesOf(type)) + ".")
                .collect(Collectors.joining());
        throw new InputException("No table in this call has the columns "
                + stated.get().quoted() + " that --x and --y name. Only tables take these options." + found);
    }

    /** The stated columns if the table has them, else those with a usual name. */
    static Optional<CoordinateColumns> of(Source source, Collection<String> names) {
        Optional<CoordinateColumns> stated = stated(source.options());
        Optional<CoordinateColumns> chosen = stated.flatMap(wanted -> wanted.findIn(source, names));
        if (chosen.isPresent()) {
            return chosen;
        }
        for (Map.Entry<Predicate<String>, Predicate<String>> pair : USUAL_PAIRS) {
            List<String> xs = names.stream().filter(pair.getKey()).toList();
            List<String> ys = names.stream().filter(pair.getValue()).toList();
            if (!xs.isEmpty() && !ys.isEmpty()) {
                CoordinateColumns usual = new CoordinateColumns(only(source, xs), only(source, ys));
                stated.ifPresent(wanted -> source.warn("there are no columns " + wanted.quoted()
                        + ", so the coordinates were read from " + usual.quoted() + "."));
                return Optional.of(usual);
            }
        }
        return Optional.empty();
    }

    boolean areLonLat() {
        return LONGITUDE.test(x) && LATITUDE.test(y);
    }

    void recordIn(SimpleFeatureType type) {
        type.getUserData().put(NAMES_KEY, List.of(x, y));
        if (areLonLat()) {
            type.getUserData().put(LON_LAT_KEY, true);
        }
    }

    private static Optional<CoordinateColumns> stated(Map<ReadOption, String> options) {
        String x = options.get(ReadOption.X);
        String y = options.get(ReadOption.Y);
        if (x == null && y == null) {
            return Optional.empty();
        }
        if (x == null || y == null) {
            throw new InputException("--x and --y go together: give both, or neither.");
        }
        if (LATITUDE.test(x) && LONGITUDE.test(y)) {
            throw new InputException("--x is the longitude and --y the latitude: use --x " + Words.quote(y) + " --y "
                    + Words.quote(x) + ".");
        }
        return Optional.of(new CoordinateColumns(x, y));
    }

    private Optional<CoordinateColumns> findIn(Source source, Collection<String> names) {
        List<String> xs = matches(x, names);
        List<String> ys = matches(y, names);
        if (xs.isEmpty() && ys.isEmpty()) {
            return Optional.empty();
        }
        if (xs.isEmpty() || ys.isEmpty()) {
            String absent = xs.isEmpty() ? x : y;
            throw source.error("there is no column " + Words.quote(absent) + " for " + (xs.isEmpty() ? "--x" : "--y")
                    + "." + Words.suggestion(absent, names) + " The columns are " + Words.list(names) + ".");
        }
        if (xs.equals(ys)) {
            throw source.error("--x and --y name the same column.");
        }
        return Optional.of(new CoordinateColumns(only(source, xs), only(source, ys)));
    }

    private boolean wereUsedIn(SimpleFeatureType type) {
        return type.getUserData().get(NAMES_KEY) instanceof List<?> used
                && matches(x, namesOf(type)).contains(String.valueOf(used.get(0)));
    }

    private String quoted() {
        return Words.quote(x) + " and " + Words.quote(y);
    }

    private static List<String> matches(String wanted, Collection<String> names) {
        String key = Cells.key(wanted);
        return names.contains(wanted)
                ? List.of(wanted)
                : names.stream()
                        .filter(name -> !key.isEmpty() && Cells.key(name).equals(key))
                        .toList();
    }

    private static String only(Source source, List<String> candidates) {
        if (candidates.size() > 1) {
            throw source.error("any of the columns " + Words.list(candidates)
                    + " could hold the same coordinate. Choose with --x and --y.");
        }
        return candidates.get(0);
    }

    private static List<String> namesOf(SimpleFeatureType type) {
        return type.getAttributeDescriptors().stream()
                .filter(attribute -> !attribute.equals(type.getGeometryDescriptor()))
                .map(AttributeDescriptor::getLocalName)
                .toList();
    }

    private static Predicate<String> like(String keyPattern) {
        Pattern pattern = Pattern.compile(keyPattern);
        return name -> pattern.matcher(Cells.key(name)).matches();
    }
}
