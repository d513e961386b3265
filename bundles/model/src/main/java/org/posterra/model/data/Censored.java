package org.posterra.model.data;

import java.util.regex.Pattern;

/** Text that stands for a value which was too small or too large to give. It is not missing at random. */
final class Censored {
    static final String REMEDY =
            "that is a censored or suppressed value, not an unknown one. Blanking or removing such rows"
                    + " biases the result. Get the exact values. In a response that is a plain attribute, a limit written as <5, <=5, >100 or >=100 is fitted as what it says.";

    private static final Pattern SPELLINGS =
            Pattern.compile("(?i)[<>≤≥＜＞].*|[0-9.]+ ?(\\+|(-|–|to) ?[0-9.]+|or (less|fewer|more))"
                    + "|(less|fewer|more|greater) than.*|(below|under|above|over)\\b.*|suppr.*|censored|withheld|redacted|masked"
                    + "|\\*+|\\[[cx]\\]|n\\.?d\\.?|b\\.?[dq]\\.?l\\.?|l?lo[dq]|trace|tr?|not detected|non-?detect.*");

    private Censored() {}

    static boolean matches(String text) {
        return SPELLINGS.matcher(text).matches();
    }
}
