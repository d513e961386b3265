package org.posterra.terms.structure;

import java.util.Arrays;
import org.posterra.core.Memory;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SymmetricMatrix;

/** The product T (x) S of two symmetric matrices with fixed patterns. The nodes of S run fastest. */
public final class Kronecker {
    /** About what a fit holds for each entry of a precision, before its factor. */
    private static final double BYTES_PER_ENTRY = 150;

    private final SparsePattern pattern;
    private final int[] outerEntry;
    private final int[] innerEntry;

    public Kronecker(SparsePattern outer, SparsePattern inner) {
        Memory.require(
                2 * BYTES_PER_ENTRY * outer.entries() * inner.entries(),
                "A term with " + inner.size() + " nodes in each of " + outer.size() + " periods",
                "use a coarser time, or group its values with the term's step=");
        SparsePattern.Builder builder = new SparsePattern.Builder(outer.size() * inner.size());
        visit(outer, inner, (i, j, ofOuter, ofInner) -> builder.add(i, j));
        pattern = builder.build();
        outerEntry = new int[pattern.entries()];
        innerEntry = new int[pattern.entries()];
        visit(outer, inner, (i, j, ofOuter, ofInner) -> {
            int entry = pattern.find(i, j);
            outerEntry[entry] = ofOuter;
            innerEntry[entry] = ofInner;
        });
    }

    private interface Visitor {
        void at(int i, int j, int ofOuter, int ofInner);
    }

    /** A block off the diagonal holds both triangles of S. */
    private static void visit(SparsePattern outer, SparsePattern inner, Visitor visitor) {
        int size = inner.size();
        for (int t = 0; t < outer.size(); t++) {
            for (int q = outer.start(t); q < outer.start(t + 1); q++) {
                for (int j = 0; j < size; j++) {
                    for (int p = inner.start(j); p < inner.start(j + 1); p++) {
                        visitor.at(outer.row(q) * size + inner.row(p), t * size + j, q, p);
                        if (outer.row(q) != t && inner.row(p) != j) {
                            visitor.at(outer.row(q) * size + j, t * size + inner.row(p), q, p);
                        }
                    }
                }
            }
        }
    }

    public static SymmetricMatrix of(SymmetricMatrix outer, SymmetricMatrix inner) {
        Kronecker product = new Kronecker(outer.pattern(), inner.pattern());
        return new SymmetricMatrix(product.pattern, product.values(outer.values(), inner.values()));
    }

    public SparsePattern pattern() {
        return pattern;
    }

    /** The product's entries, from those of T and S. */
    public double[] values(double[] outer, double[] inner) {
        double[] values = new double[outerEntry.length];
        Arrays.setAll(values, entry -> outer[outerEntry[entry]] * inner[innerEntry[entry]]);
        return values;
    }
}
