package org.posterra.space.meshing;

import org.locationtech.jts.geom.Triangle;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SymmetricMatrix;
import org.posterra.space.Mesh;

/**
 * The matrices of piecewise linear elements on a mesh, with natural (Neumann) boundaries (Lindgren, Rue and Lindström
 * 2011, appendix A.2).
 *
 * @param mass C, lumped: a third of the area of the triangles at each node
 * @param stiffness G: the integrals of products of the basis functions' gradients
 */
public record FiniteElements(SymmetricMatrix mass, SymmetricMatrix stiffness) {
    public static FiniteElements of(Mesh mesh) {
        int size = mesh.nodes().size();
        SparsePattern.Builder edges = new SparsePattern.Builder(size);
        SymmetricMatrix mass = SymmetricMatrix.zeros(new SparsePattern.Builder(size).build());
        for (int t = 0; t < mesh.triangles(); t++) {
            double area = mesh.flat(t).area();
            for (int k = 0; k < 3; k++) {
                edges.add(mesh.corner(t, k), mesh.corner(t, (k + 1) % 3));
                mass.values()[mesh.corner(t, k)] += area / 3;
            }
        }
        return new FiniteElements(mass, stiffness(mesh, edges.build(), 1, 1, 0));
    }

    /**
     * The integrals of grad(psi_i)' H grad(psi_j), for H = [[xx, xy], [xy, yy]]. A gradient is the edge opposite its
     * corner, turned by a right angle, over twice the area.
     */
    public static SymmetricMatrix stiffness(Mesh mesh, SparsePattern edges, double xx, double yy, double xy) {
        SymmetricMatrix stiffness = SymmetricMatrix.zeros(edges);
        for (int t = 0; t < mesh.triangles(); t++) {
            Triangle flat = mesh.flat(t);
            double[] gx = {flat.p1.y - flat.p2.y, flat.p2.y - flat.p0.y, flat.p0.y - flat.p1.y};
            double[] gy = {flat.p2.x - flat.p1.x, flat.p0.x - flat.p2.x, flat.p1.x - flat.p0.x};
            double area = flat.area();
            for (int i = 0; i < 3; i++) {
                for (int j = 0; j <= i; j++) {
                    stiffness.add(
                            mesh.corner(t, i),
                            mesh.corner(t, j),
                            (xx * gx[i] * gx[j] + yy * gy[i] * gy[j] + xy * (gx[i] * gy[j] + gy[i] * gx[j]))
                                    / (4 * area));
                }
            }
        }
        return stiffness;
    }
}
