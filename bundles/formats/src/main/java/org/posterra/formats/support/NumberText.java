package org.posterra.formats.support;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.posterra.core.Words;

/** Spells the numbers of one output file, and counts the infinite ones, which text formats cannot hold. */
public final class NumberText {
    private long infinite;

    /** The shortest text that reads back as the same number; null for NaN and infinity. */
    public @Nullable String of(Number number) {
        if (!(number instanceof Double || number instanceof Float)) {
            return number.toString();
        }
        double value = number.doubleValue();
        if (!Double.isFinite(value)) {
            infinite += Double.isNaN(value) ? 0 : 1;
            return null;
        }
        // Double.toString does not always find the shortest text before Java 19.
        String text = number instanceof Float single
                ? NumberOutput.toString(single.floatValue(), true)
                : NumberOutput.toString(value, true);
        double size = Math.abs(value);
        if (size < 1e7 || size >= 1e15) {
            return text;
        }
        // Northings reach this size, and nobody writes those with an exponent.
        BigDecimal plain = new BigDecimal(text);
        return plain.setScale(Math.max(1, plain.scale())).toPlainString();
    }

    public void report(Consumer<String> warnings) {
        if (infinite > 0) {
            warnings.accept("wrote " + Words.count(infinite, "infinite value") + " as missing.");
        }
    }
}
