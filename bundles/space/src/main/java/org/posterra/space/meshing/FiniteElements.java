package org.posterra.space.meshing;

import java.util.Arrays;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SymmetricMatrix;
import org.posterra.space.Mesh;

/**
 * The matrices of piecewise linear elements on a mesh, with natural (Neumann) boundaries (Lindgren, Rue and Lindström
 * 2011, appendix A.2).
 *
 * @param mass C, lumped: a third of the area of the triangles at each node
 * @param stiffness G: the integrals of products of the basis functions' gradients
 * @param biharmonic G C^-1 G
 */
public record FiniteElements(SymmetricMatrix mass, SymmetricMatrix stiffness, SymmetricMatrix biharmonic) {
    public static FiniteElements of(Mesh mesh) {
        int size = mesh.nodes().size();
        SparsePattern.Builder edges = new SparsePattern.Builder(size);
        for (int t = 0; t < mesh.triangles(); t++) {
            for (int k = 0; k < 3; k++) {
                edges.add(mesh.corner(t, k), mesh.corner(t, (k + 1) % 3));
            }
        }
        SymmetricMatrix mass = SymmetricMatrix.zeros(new SparsePattern.Builder(size).build());
        SymmetricMatrix stiffness = SymmetricMatrix.zeros(edges.build());
        for (int t = 0; t < mesh.triangles(); t++) {
            addTriangle(mesh, t, mass, stiffness);
        }
        double[] inverseMass = Arrays.stream(mass.values()).map(c -> 1 / c).toArray();
        return new FiniteElements(mass, stiffness, stiffness.toRows().gram(inverseMass));
    }

    /** G_ij gains e_i . e_j / (4 area), where e_i is the edge opposite corner i. */
    private static void addTriangle(Mesh mesh, int t, SymmetricMatrix mass, SymmetricMatrix stiffness) {
        double[] ex = new double[3];
        double[] ey = new double[3];
        for (int k = 0; k < 3; k++) {
            int from = mesh.corner(t, (k + 1) % 3);
            int to = mesh.corner(t, (k + 2) % 3);
            ex[k] = mesh.nodes().x()[to] - mesh.nodes().x()[from];
            ey[k] = mesh.nodes().y()[to] - mesh.nodes().y()[from];
        }
        double area = (ex[0] * ey[1] - ey[0] * ex[1]) / 2;
        for (int i = 0; i < 3; i++) {
            mass.values()[mesh.corner(t, i)] += area / 3;
            for (int j = 0; j <= i; j++) {
                stiffness.add(mesh.corner(t, i), mesh.corner(t, j), (ex[i] * ex[j] + ey[i] * ey[j]) / (4 * area));
            }
        }
    }
}
