package org.posterra.terms.areas;

import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.model.data.Table;
import org.posterra.model.formula.Expression;
import org.posterra.model.formula.Variables;
import org.posterra.model.term.Basis;
import org.posterra.space.ShapeLocator;

/** A node for each area within each type in turn, and then, with a main effect, one for each type. */
record TypedAreas(AreaBasis plain, Expression by, List<String> types, boolean mainEffect) implements Basis {
    int node(int type, int area) {
        return type * plain.size() + area;
    }

    int mainNode(int type) {
        return types.size() * plain.size() + type;
    }

    @Override
    public String type() {
        return plain.type();
    }

    @Override
    public String label() {
        return plain.label();
    }

    @Override
    public int size() {
        return mainNode(mainEffect ? types.size() : 0);
    }

    @Override
    public List<String> attributes() {
        return by.attributes();
    }

    @Override
    public List<String> categories() {
        return attributes();
    }

    @Override
    public boolean isSpatial() {
        return true;
    }

    @Override
    public Optional<ShapeLocator> areas() {
        return plain.areas();
    }

    @Override
    public boolean locates(Table table) {
        return plain.locates(table);
    }

    @Override
    public Encoder unplaced(Table table) {
        return encoder(table, Optional.empty());
    }

    @Override
    public Encoder encoder(Table table) {
        return encoder(table, Optional.of(plain.areasOf(table)));
    }

    private Encoder encoder(Table table, Optional<IntUnaryOperator> areas) {
        IntUnaryOperator codes = Variables.categories(by, table).codes(types);
        String noArea = plain.whyNoArea(table);
        String noType = Words.quote(by.text()) + " is missing, or has a value not seen in fitting";
        return (row, out) -> {
            int type = codes.applyAsInt(row);
            int area = areas.map(known -> known.applyAsInt(row)).orElse(0);
            if (type < 0 || area < 0) {
                out.missing(type < 0 ? noType : noArea);
                return;
            }
            if (areas.isPresent()) {
                out.add(node(type, area), 1);
            }
            if (mainEffect) {
                out.add(mainNode(type), 1);
            }
        };
    }

    @Override
    public JsonObject toJson() {
        return plain.toJson().put("by", by.text()).put("types", types).put("mainEffect", mainEffect);
    }
}
