package org.posterra.formats.gml;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.referencing.CRS;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateList;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.formats.common.CrsNames;
import org.posterra.formats.common.Literals;
import org.posterra.formats.xml.XmlElement;

/** Reads the geometries of one document, turned easting first, and holds them to one CRS. */
final class GmlGeometries {
    private static final GeometryFactory SHAPES = new GeometryFactory();
    private static final Pattern SPACE = Pattern.compile("\\s+");
    private static final Set<String> KINDS = Set.of(
            "Point",
            "LineString",
            "LinearRing",
            "Curve",
            "CompositeCurve",
            "OrientableCurve",
            "Polygon",
            "Surface",
            "CompositeSurface",
            "OrientableSurface",
            "Solid",
            "MultiPoint",
            "MultiLineString",
            "MultiCurve",
            "MultiPolygon",
            "MultiSurface",
            "MultiSolid",
            "MultiGeometry");

    private final Map<String, Boolean> northingFirst = new HashMap<>();
    private @Nullable CoordinateReferenceSystem crs;

    /** What an element inherits from those around it; an empty name is no CRS. */
    record Context(String srsName, int dimension) {
        static final Context NONE = new Context("", 2);

        Context within(XmlElement element) {
            String stated = element.attribute("srsDimension")
                    .or(() -> element.attribute("dimension"))
                    .orElse(Integer.toString(dimension))
                    .strip();
            if (!stated.matches("[23]")) {
                throw new InputException("srsDimension is " + Words.quote(stated) + "; it must be 2 or 3.");
            }
            return new Context(element.attribute("srsName").orElse(srsName), Integer.parseInt(stated));
        }
    }

    static boolean isGml(XmlElement element) {
        return element.namespace().startsWith("http://www.opengis.net/gml");
    }

    static boolean isGeometry(XmlElement element) {
        return isGml(element) && KINDS.contains(element.name());
    }

    @Nullable
    CoordinateReferenceSystem crs() {
        return crs;
    }

    Geometry read(XmlElement element, Context outer) {
        Context context = outer.within(element);
        return switch (element.name()) {
            case "Point" -> point(positions(element, context));
            case "LineString", "LinearRing", "Curve" -> line(path(element, context));
            case "Polygon", "PolygonPatch" -> polygon(element, context);
            case "Surface",
                    "MultiPoint",
                    "MultiLineString",
                    "MultiCurve",
                    "MultiPolygon",
                    "MultiSurface",
                    "MultiGeometry" -> several(element, context);
            default -> throw unsupported(element);
        };
    }

    private static Point point(List<Coordinate> positions) {
        if (positions.size() > 1) {
            throw new InputException("a Point has " + positions.size() + " positions.");
        }
        return positions.isEmpty() ? SHAPES.createPoint() : SHAPES.createPoint(positions.get(0));
    }

    private static LineString line(List<Coordinate> positions) {
        if (positions.size() == 1) {
            throw new InputException("a line has only one position.");
        }
        return SHAPES.createLineString(positions.toArray(Coordinate[]::new));
    }

    private Geometry several(XmlElement element, Context context) {
        List<Geometry> parts = new ArrayList<>();
        for (XmlElement member : element.children()) {
            if (member.attribute("href").isPresent()) {
                throw new InputException("a geometry is given by a link, which is not followed. Write it in place.");
            }
            member.children().forEach(part -> parts.add(read(part, context)));
        }
        if (element.name().equals("Surface") && parts.size() == 1) {
            return parts.get(0);
        }
        List<Geometry> simple = parts.stream()
                .flatMap(part -> IntStream.range(0, part.getNumGeometries()).mapToObj(part::getGeometryN))
                .toList();
        if (element.name().equals("MultiGeometry") || simple.size() != 1) {
            return element.name().equals("MultiGeometry")
                    ? SHAPES.createGeometryCollection(parts.toArray(Geometry[]::new))
                    : SHAPES.buildGeometry(simple);
        }
        // buildGeometry would hand back a lone part as it is.
        Geometry only = simple.get(0);
        return only instanceof Point point
                ? SHAPES.createMultiPoint(new Point[] {point})
                : only instanceof LineString line
                        ? SHAPES.createMultiLineString(new LineString[] {line})
                        : only instanceof Polygon polygon ? SHAPES.createMultiPolygon(new Polygon[] {polygon}) : only;
    }

    private Polygon polygon(XmlElement element, Context context) {
        List<XmlElement> outer = element.all("exterior", "outerBoundaryIs");
        List<XmlElement> inner = element.all("interior", "innerBoundaryIs");
        if (element.children().isEmpty()) {
            return SHAPES.createPolygon();
        }
        if (outer.size() != 1) {
            throw new InputException("a polygon needs exactly one outer ring.");
        }
        return SHAPES.createPolygon(
                ring(outer.get(0), context),
                inner.stream().map(hole -> ring(hole, context)).toArray(LinearRing[]::new));
    }

    private LinearRing ring(XmlElement boundary, Context context) {
        List<Coordinate> positions = path(boundary, context);
        if (positions.size() < 4 || !positions.get(0).equals2D(positions.get(positions.size() - 1))) {
            throw new InputException("a polygon's ring needs four positions or more, the last the same as the first.");
        }
        return SHAPES.createLinearRing(positions.toArray(Coordinate[]::new));
    }

    /** The positions along straight segments, however they are nested. */
    private List<Coordinate> path(XmlElement element, Context outer) {
        Context context = outer.within(element);
        return switch (element.name()) {
            case "LineString", "LinearRing", "LineStringSegment" -> positions(element, context);
            case "exterior",
                    "interior",
                    "outerBoundaryIs",
                    "innerBoundaryIs",
                    "Ring",
                    "curveMember",
                    "Curve",
                    "segments" -> {
                CoordinateList joined = new CoordinateList();
                for (XmlElement part : element.children()) {
                    List<Coordinate> next = path(part, context);
                    for (int k = 0; k < next.size(); k++) {
                        joined.add(next.get(k), k > 0);
                    }
                }
                yield joined;
            }
            default -> throw unsupported(element);
        };
    }

    private List<Coordinate> positions(XmlElement element, Context outer) {
        List<Coordinate> positions = new ArrayList<>();
        for (XmlElement child : element.children()) {
            Context context = outer.within(child);
            List<List<String>> tuples =
                    switch (child.name()) {
                        case "pos" -> List.of(words(child.text()));
                        case "posList" -> grouped(words(child.text()), context.dimension);
                        case "coordinates" -> tuples(child);
                        case "coord" ->
                            List.of(child.all("X", "Y", "Z").stream()
                                    .map(XmlElement::text)
                                    .toList());
                        case "name", "description", "identifier" -> List.of();
                        default -> throw unsupported(child);
                    };
            boolean swap = isNorthingFirst(context.srsName);
            tuples.stream().filter(tuple -> !tuple.isEmpty()).forEach(tuple -> positions.add(position(tuple, swap)));
        }
        return positions;
    }

    private static List<String> words(String text) {
        return text.isBlank() ? List.of() : List.of(SPACE.split(text.strip(), -1));
    }

    private static List<List<String>> grouped(List<String> numbers, int size) {
        if (numbers.size() % size != 0) {
            throw new InputException("a posList of " + numbers.size() + " numbers does not hold positions of " + size
                    + ". Check its srsDimension.");
        }
        return IntStream.range(0, numbers.size() / size)
                .mapToObj(k -> numbers.subList(k * size, (k + 1) * size))
                .toList();
    }

    private static List<List<String>> tuples(XmlElement coordinates) {
        String decimal =
                coordinates.attribute("decimal").filter(mark -> !mark.isEmpty()).orElse(".");
        Pattern within = separator(coordinates.attribute("cs").orElse(","));
        return separator(coordinates.attribute("ts").orElse(" "))
                .splitAsStream(coordinates.text().strip())
                .filter(tuple -> !tuple.isBlank())
                .map(tuple -> within.splitAsStream(tuple.strip())
                        .map(number -> number.replace(decimal, "."))
                        .toList())
                .toList();
    }

    private static Pattern separator(String text) {
        return text.isBlank() ? SPACE : Pattern.compile(text, Pattern.LITERAL);
    }

    private static Coordinate position(List<String> tuple, boolean swap) {
        if (tuple.size() < 2 || tuple.size() > 3) {
            throw new InputException("a position has " + Words.count(tuple.size(), "number") + "; it needs 2 or 3.");
        }
        double[] at = tuple.stream()
                .mapToDouble(text -> Literals.number("a coordinate", text.strip()))
                .toArray();
        return new Coordinate(at[swap ? 1 : 0], at[swap ? 0 : 1], at.length > 2 ? at[2] : Double.NaN);
    }

    private boolean isNorthingFirst(String srsName) {
        return !srsName.isBlank()
                && northingFirst.computeIfAbsent(srsName, name -> {
                    CoordinateReferenceSystem named = CrsNames.decode(name);
                    if (crs != null && !CRS.equalsIgnoreMetadata(crs, named)) {
                        throw new InputException("its CRS, " + Words.quote(name)
                                + ", is not that of the features before it. Put them all in one CRS.");
                    }
                    crs = named;
                    return CrsNames.meansNorthingFirst(name);
                });
    }

    private static InputException unsupported(XmlElement element) {
        return new InputException("the geometry element " + Words.quote(element.name())
                + " is not read. Export the layer as points, or as lines and polygons with straight edges.");
    }
}
