package org.posterra.process.inputs;

import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.posterra.core.Words;
import org.posterra.model.data.Column;
import org.posterra.model.data.MissingCodes;
import org.posterra.model.data.Table;

/** Names the values of an attribute or a raster that look like codes for missing. */
public final class MissingCodeWarnings {
    private MissingCodeWarnings() {}

    /** Passes over an attribute that the table does not have. */
    public static void give(String name, Table table, Consumer<String> warn) {
        if (table.resolve(name).isEmpty()) {
            return;
        }
        double[] values = IntStream.range(0, table.rows())
                .mapToDouble(table.column(name)::number)
                .toArray();
        for (double code : MissingCodes.in(values)) {
            int[] rows = IntStream.range(0, values.length)
                    .filter(row -> values[row] == code)
                    .toArray();
            warn.accept(
                    "Attribute " + Words.quote(name) + " is " + MissingCodes.text(code) + " in " + table.features(rows)
                            + ", far from its other values. That looks like a code for missing, but it is used as a number. If it is one, use"
                            + " --na-values=" + Column.label(code) + ",NA for a table, or set it to null in a layer.");
        }
    }

    public static void give(String name, double[] cells, Consumer<String> warn) {
        for (double code : MissingCodes.in(cells)) {
            warn.accept("The raster for " + Words.quote(name) + " has cells of " + MissingCodes.text(code)
                    + ", far from its other values. That looks like a no-data value, but the raster does not say so, and it is used as a"
                    + " number. If it is one, declare it, as gdal_edit.py -a_nodata " + MissingCodes.text(code)
                    + " does.");
        }
    }
}
