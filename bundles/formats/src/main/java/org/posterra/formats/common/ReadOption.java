package org.posterra.formats.common;

import java.util.Locale;

/** What an operator can say about a file that the file does not say itself. Front ends list these as they are. */
public enum ReadOption {
    X("Column of a table with the easting or longitude.", "x, else lon and the like"),
    Y("Column of a table with the northing or latitude.", "y, else lat and the like"),
    LAYER("Layer of a GeoPackage or zip, or sheet of a workbook. FILE#LAYER sets it for one file.", "the only one"),
    ENCODING("Character set of a file with no byte-order mark, such as windows-1256.", "UTF-8"),
    DELIMITER("What separates a table's columns: one character, or tab.", "detected"),
    DECIMAL("A table's decimal mark: point or comma.", "detected"),
    HEADER_LINE("Line of a table that holds the column names, counted from 1.", "detected"),
    NA_VALUES("What means missing in a table besides an empty cell, separated by commas.", "NA, NULL and the like");

    private final String description;
    private final String defaultText;

    ReadOption(String description, String defaultText) {
        this.description = description;
        this.defaultText = defaultText;
    }

    /** The name that messages use, such as {@code --header-line}. */
    public String flag() {
        return "--" + name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public String description() {
        return description;
    }

    /** What happens when the option is not given, in words. */
    public String defaultText() {
        return defaultText;
    }
}
