package org.posterra.formats.style;

/** How a kind of shape is drawn. Sizes are in pixels. */
public enum Symbol {
    POINT(0.6),
    LINE(1.5),
    POLYGON(0.4);

    static final String OUTLINE = "#55616b";
    static final String MISSING = "#cfd4d9";
    static final double POINT_SIZE = 8;

    final double strokeWidth;

    Symbol(double strokeWidth) {
        this.strokeWidth = strokeWidth;
    }

    /** For a JTS type's name. A mixed layer is drawn as points. */
    static Symbol of(String kind) {
        return kind.endsWith("LineString") ? LINE : kind.endsWith("Polygon") ? POLYGON : POINT;
    }
}
