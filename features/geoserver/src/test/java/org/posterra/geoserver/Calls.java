package org.posterra.geoserver;

import java.awt.image.Raster;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.geotools.api.data.Query;
import org.geotools.api.feature.simple.SimpleFeature;
import org.geotools.api.feature.simple.SimpleFeatureType;
import org.geotools.api.filter.FilterFactory;
import org.geotools.api.filter.expression.Expression;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.coverage.grid.GridEnvelope2D;
import org.geotools.coverage.grid.GridGeometry2D;
import org.geotools.data.DataUtilities;
import org.geotools.data.collection.CollectionFeatureSource;
import org.geotools.data.collection.ListFeatureCollection;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.geotools.data.util.DefaultProgressListener;
import org.geotools.factory.CommonFactoryFinder;
import org.geotools.feature.NameImpl;
import org.geotools.feature.simple.SimpleFeatureBuilder;
import org.geotools.feature.simple.SimpleFeatureTypeBuilder;
import org.geotools.filter.function.EnvFunction;
import org.geotools.filter.function.RenderingTransformation;
import org.geotools.geometry.jts.ReferencedEnvelope;
import org.geotools.process.Processors;
import org.geotools.referencing.crs.DefaultGeographicCRS;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Point;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

/** What GeoServer does with a style and a layer, less the painting. */
final class Calls {
    static final FilterFactory FILTERS = CommonFactoryFinder.getFilterFactory();

    private Calls() {}

    /** Simulated crashes in a tenth of a degree square at 9 E, 45 N, whose risk rises to the east. */
    static SimpleFeatureCollection crashes(long seed) throws Exception {
        SimpleFeatureType type = SimpleFeatureTypeBuilder.retype(
                DataUtilities.createType(
                        "crashes", "the_geom:Point,injuries:Integer,crashes:Integer,age:Double,ward:String"),
                DefaultGeographicCRS.WGS84);
        Random random = new Random(seed);
        List<SimpleFeature> features = new ArrayList<>();
        for (int site = 0; site < 80; site++) {
            double east = random.nextDouble();
            Point place =
                    new GeometryFactory().createPoint(new Coordinate(9 + east / 10, 45 + random.nextDouble() / 10));
            long injuries =
                    random.doubles(30).filter(draw -> draw < 0.1 + 0.8 * east).count();
            features.add(SimpleFeatureBuilder.build(
                    type, List.of(place, injuries, 30, 20 + 40 * random.nextDouble(), "w" + site % 5), null));
        }
        return new ListFeatureCollection(type, features);
    }

    /** The transformation of a shipped style, with any more parameters as names and values in turn. */
    static RenderingTransformation style(String name, String... more) throws Exception {
        Document sld = DocumentBuilderFactory.newDefaultNSInstance()
                .newDocumentBuilder()
                .parse(Path.of(System.getProperty("examples"), "geoserver", name + ".sld")
                        .toFile());
        Element function = (Element) sld.getElementsByTagNameNS("*", "Function").item(0);
        List<Expression> parameters = new ArrayList<>(arguments(function));
        for (int k = 0; k < more.length; k += 2) {
            if (more[k].equals("formula")) {
                // It takes the place of the style's response and trials.
                parameters.subList(1, 3).clear();
            }
            parameters.add(FILTERS.function("parameter", FILTERS.literal(more[k]), FILTERS.literal(more[k + 1])));
        }
        String[] process = function.getAttribute("name").split(":");
        return (RenderingTransformation)
                FILTERS.function(new NameImpl(process[0], process[1]), parameters.toArray(Expression[]::new));
    }

    private static List<Expression> arguments(Element function) {
        NodeList nodes = function.getChildNodes();
        return IntStream.range(0, nodes.getLength())
                .mapToObj(nodes::item)
                .filter(Element.class::isInstance)
                .map(Element.class::cast)
                .map(child -> child.getLocalName().equals("Literal")
                        ? FILTERS.literal(child.getTextContent())
                        : FILTERS.function(
                                child.getAttribute("name"), arguments(child).toArray(Expression[]::new)))
                .toList();
    }

    /** The renderer offers a query for the tile's own features, and reads those of the query that it gets back. */
    static GridCoverage2D tile(
            RenderingTransformation style, SimpleFeatureCollection layer, ReferencedEnvelope box, int width, int height)
            throws Exception {
        EnvFunction.setLocalValues(Map.of("wms_bbox", box, "wms_width", width, "wms_height", height));
        try {
            Query own = new Query(
                    "crashes",
                    FILTERS.bbox(
                            FILTERS.property("the_geom"),
                            box.transform(layer.getSchema().getCoordinateReferenceSystem(), true)),
                    "the_geom");
            Query inverted = style.invertQuery(own, new GridGeometry2D(new GridEnvelope2D(0, 0, width, height), box));
            return (GridCoverage2D) style.evaluate(new CollectionFeatureSource(layer)
                    .getFeatures(DataUtilities.mixQueries(Query.ALL, inverted, null)));
        } finally {
            EnvFunction.clearLocalValues();
        }
    }

    static float[] cells(Object coverage) {
        Raster raster = ((GridCoverage2D) coverage).getRenderedImage().getData();
        return raster.getSamples(0, 0, raster.getWidth(), raster.getHeight(), 0, (float[]) null);
    }

    static Map<String, Object> execute(String process, Map<String, Object> inputs) {
        return Processors.createProcess(new NameImpl("posterra", process))
                .execute(inputs, new DefaultProgressListener());
    }
}
