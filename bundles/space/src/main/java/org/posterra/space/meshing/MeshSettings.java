package org.posterra.space.meshing;

/**
 * What a mesh should look like; all lengths are in the sites' units. Away from the sites the longest edge grows by a
 * quarter of the distance to the nearest one, up to the limit of its region.
 *
 * @param siteEdge the longest edge next to a site
 * @param innerEdge the longest edge in the study area
 * @param outerEdge the longest edge in the outer ring and in holes
 * @param cutoff sites nearer than this to a node or to the boundary get no node of their own
 * @param margin how far the study area reaches past the sites' convex hull, when no boundary is given
 * @param extension the width of the outer ring; zero for no ring, which also leaves holes empty
 */
public record MeshSettings(
        double siteEdge, double innerEdge, double outerEdge, double cutoff, double margin, double extension) {
    /** Triangles are refined to this angle, in degrees, except where the boundary itself is sharper. */
    public static final double SMALLEST_ANGLE = 25;

    static final double GROWTH = 0.25;

    /** A mesh with no ring takes the outer edge length further than this from any site, in extents. */
    static final double NEAR = 0.5;

    public MeshSettings {
        boolean valid = 0 < cutoff && cutoff <= siteEdge && siteEdge <= innerEdge && innerEdge <= outerEdge;
        if (!(valid && margin > 0 && extension >= 0 && Double.isFinite(outerEdge + margin + extension))) {
            throw new IllegalArgumentException("Need 0 < cutoff <= siteEdge <= innerEdge <= outerEdge, margin > 0");
        }
    }

    /** The same study area and ring with every edge longer by a factor. */
    public MeshSettings coarser(double factor) {
        return new MeshSettings(
                siteEdge * factor, innerEdge * factor, outerEdge * factor, cutoff * factor, margin, extension);
    }

    /** In units of {@code length}, rounded so that a change of units cannot tip a comparison. */
    MeshSettings relativeTo(double length) {
        return new MeshSettings(
                (float) (siteEdge / length),
                (float) (innerEdge / length),
                (float) (outerEdge / length),
                (float) (cutoff / length),
                (float) (margin / length),
                (float) (extension / length));
    }
}
