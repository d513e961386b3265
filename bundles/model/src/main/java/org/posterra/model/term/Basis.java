package org.posterra.model.term;

import java.util.List;
import java.util.Optional;
import org.posterra.core.json.JsonObject;
import org.posterra.model.data.Table;
import org.posterra.numeric.DenseCholesky;
import org.posterra.space.Mesh;
import org.posterra.space.ShapeLocator;
import org.posterra.space.Sites;

/** How rows load on a term's latent nodes: all of a term that prediction needs. Immutable. */
public interface Basis {
    /** The reason that a spatial term gives for a place that it does not cover. */
    String OUTSIDE = "outside the study area of the fit";
    /** The name of the {@link TermType} that can read it back. */
    String type();

    /** The start of its parameters' names, such as {@code rw1(age)}. */
    String label();

    /** The number of nodes. */
    int size();

    /** The attributes that it reads. */
    List<String> attributes();

    /** Those of its attributes that it reads as categories. */
    default List<String> categories() {
        return List.of();
    }

    /** What can be mapped of it: the whole term, then any parts. */
    default List<Effect> effects() {
        return List.of(new Effect(label(), 0, size()));
    }

    /** The shapes of the areas whose nodes these are, if any. */
    default Optional<ShapeLocator> areas() {
        return Optional.empty();
    }

    /** The attribute that joins rows to its areas, if one does. */
    default Optional<String> key() {
        return Optional.empty();
    }

    /** Whether it is an effect of place, and so part of the spatial effect. */
    default boolean isSpatial() {
        return false;
    }

    /** Whether its attribute names groups, such as villages, that a new place does not belong to. */
    default boolean isGrouping() {
        return false;
    }

    /** The mesh whose nodes these are, if any. */
    default Optional<Mesh> mesh() {
        return Optional.empty();
    }

    /** The value of the covariate at each node, if the term is a curve. */
    default Optional<double[]> knots() {
        return Optional.empty();
    }

    /** For a spatial term: whether it can tell where the table's rows are. */
    default boolean locates(Table table) {
        return table.hasSites();
    }

    /** For a spatial term and rows that have no place: whatever part of it does not depend on place. */
    default Encoder unplaced(Table table) {
        return (row, out) -> {};
    }

    /** The factor of the joint covariance of what the encoder adds by {@link Loadings#addVariance} at some places, if it is known. */
    default Optional<DenseCholesky> jointVariance(Sites places) {
        return Optional.empty();
    }

    /** An encoder of this table's rows, for one thread. */
    Encoder encoder(Table table);

    JsonObject toJson();

    /** The share of the linear predictor that comes from a run of the term's nodes. */
    record Effect(String name, int from, int to) {}

    /** Describes one row at a time. */
    interface Encoder {
        void encode(int row, Loadings out);
    }

    /** Receives one row's share of the linear predictor. A reason completes "3 features have no prediction: ". */
    interface Loadings {
        /** The row gains weight times this node. */
        void add(int node, double weight);

        /** The row gains a number that is no multiple of the nodes. */
        void addKnown(double value);

        /** The row lies beyond the nodes, so it gains independent variance: a multiple of the term's sigma squared. */
        void addPriorVariance(double multiple, String reason);

        /** The row gains variance that the nodes do not account for. With no reason, that is usual and goes unremarked. */
        void addVariance(double variance, String reason);

        /** The row cannot be predicted. */
        void missing(String reason);

        /** The row's loadings serve for fitting it, but a prediction there would not be honest. */
        void outside(String reason);
    }
}
