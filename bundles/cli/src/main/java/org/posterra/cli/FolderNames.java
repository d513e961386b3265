package org.posterra.cli;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.posterra.formats.LayerGroups;

/** Names for the folders of groups that are safe on any system, and differ even where letter case is ignored. */
final class FolderNames {
    private static final int LONGEST = 48;
    private static final int DIGITS = 10;
    private static final Pattern UNSAFE = Pattern.compile("[^\\p{L}\\p{M}\\p{N}_-]|^-");

    /** Windows' devices. */
    private static final Pattern RESERVED = Pattern.compile("(?i)con|prn|aux|nul|(com|lpt)\\p{N}");

    private FolderNames() {}

    /** A name is its value with _ for each unsafe sign. One that is cut short, reserved or shared also gets ~ and a digest of the value. */
    static List<String> of(List<String> values) {
        List<String> plain = values.stream()
                .map(value -> UNSAFE.matcher(Normalizer.normalize(value, Normalizer.Form.NFC))
                        .replaceAll("_"))
                .toList();
        Map<String, Long> uses =
                plain.stream().collect(Collectors.groupingBy(FolderNames::folded, Collectors.counting()));
        return IntStream.range(0, values.size())
                .mapToObj(k -> {
                    String name = plain.get(k);
                    String cut = name.substring(
                            0, name.offsetByCodePoints(0, Math.min(LONGEST, name.codePointCount(0, name.length()))));
                    return cut.equals(name)
                                    && uses.getOrDefault(folded(name), 0L) == 1
                                    && !RESERVED.matcher(name).matches()
                            ? name
                            : cut + "~"
                                    + LayerGroups.digest(List.of(values.get(k))).substring(0, DIGITS);
                })
                .toList();
    }

    private static String folded(String name) {
        return name.toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT);
    }
}
