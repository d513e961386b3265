package org.posterra.terms.areas;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.model.data.Areas;
import org.posterra.model.data.Table;
import org.posterra.model.term.Basis;
import org.posterra.space.ShapeLocator;

/**
 * One node for each area, in each of one or two layers that add up. A row finds its area by the join made for the fit,
 * else by its key, else by where it lies.
 *
 * @param layers the names of the layers; one empty name if the term has no parts
 */
record AreaBasis(
        String type, String label, Optional<String> key, List<String> names, ShapeLocator shapes, List<String> layers)
        implements Basis {
    static AreaBasis of(String type, String label, Areas areas, List<String> layers) {
        return new AreaBasis(type, label, areas.key(), areas.names(), areas.shapes(), layers);
    }

    @Override
    public int size() {
        return layers.size() * names.size();
    }

    @Override
    public List<String> attributes() {
        return List.of();
    }

    @Override
    public boolean isSpatial() {
        return true;
    }

    @Override
    public Optional<ShapeLocator> areas() {
        return Optional.of(shapes);
    }

    @Override
    public List<Effect> effects() {
        List<Effect> effects = new ArrayList<>(Basis.super.effects());
        for (int k = 0; k < layers.size() && layers.size() > 1; k++) {
            effects.add(new Effect(label + " " + layers.get(k), k * names.size(), (k + 1) * names.size()));
        }
        return effects;
    }

    @Override
    public boolean locates(Table table) {
        return table.hasSites()
                || table.areas().isPresent()
                || key.flatMap(table::resolve).isPresent();
    }

    /** Each row's area; negative if it has none. */
    IntUnaryOperator areasOf(Table table) {
        return table.areas()
                .or(() -> key.flatMap(table::resolve).map(name -> Areas.join(table.column(name), names)))
                .orElse(row ->
                        shapes.locate(table.sites().x()[row], table.sites().y()[row]));
    }

    String whyNoArea(Table table) {
        return key.flatMap(table::resolve)
                .map(name -> Words.quote(name) + " is not the key of any area in the fit")
                .orElse(OUTSIDE);
    }

    @Override
    public Encoder encoder(Table table) {
        IntUnaryOperator areas = areasOf(table);
        String reason = whyNoArea(table);
        return (row, out) -> {
            int area = areas.applyAsInt(row);
            if (area < 0) {
                out.missing(reason);
            }
            for (int k = 0; k < layers.size() && area >= 0; k++) {
                out.add(k * names.size() + area, 1);
            }
        };
    }

    @Override
    public JsonObject toJson() {
        JsonObject json = new JsonObject()
                .put("label", label)
                .put("names", names)
                .put("layers", layers)
                .put("shapes", shapes.toJson());
        key.ifPresent(name -> json.put("key", name));
        return json;
    }

    static AreaBasis fromJson(JsonObject json) {
        Optional<String> key = json.has("key") ? Optional.of(json.text("key")) : Optional.empty();
        return new AreaBasis(
                json.text("type"),
                json.text("label"),
                key,
                json.texts("names"),
                ShapeLocator.fromJson(json.object("shapes")),
                json.texts("layers"));
    }
}
