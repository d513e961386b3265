package org.posterra.core.style;

import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What a layer's values are, and so how they are coloured. The colours are ColorBrewer's, safe for colour blindness. */
public enum Ramp {
    /** A risk, rate or level: yellow to red (YlOrRd). */
    LEVEL(0xffffcc, 0xffeda0, 0xfed976, 0xfeb24c, 0xfd8d3c, 0xfc4e2a, 0xe31a1c, 0xbd0026, 0x800026),
    /** A standard deviation: white to purple (BuPu). */
    UNCERTAINTY(0xf7fcfd, 0xe0ecf4, 0xbfd3e6, 0x9ebcda, 0x8c96c6, 0x8c6bb1, 0x88419d, 0x810f7c, 0x4d004b),
    /** A probability of exceedance, always from 0 to 1: blue to red (RdBu). */
    PROBABILITY(0x2166ac, 0x4393c3, 0x92c5de, 0xd1e5f0, 0xf7f7f7, 0xfddbc7, 0xf4a582, 0xd6604d, 0xb2182b),
    /** An effect with zero in the middle: green to brown (BrBG). */
    EFFECT(0x01665e, 0x35978f, 0x80cdc1, 0xc7eae5, 0xf5f5f5, 0xf6e8c3, 0xdfc27d, 0xbf812d, 0x8c510a);

    /** The key, among a coverage's properties or a feature type's user data, of the name of its ramp. */
    public static final String RAMP_KEY = "posterra.ramp";
    /** The key of a layer's title: a line that says what its values are. */
    public static final String TITLE_KEY = "posterra.title";
    /** The key of the numeric attribute that colours a vector layer. */
    public static final String ATTRIBUTE_KEY = "posterra.styleAttribute";
    /** The key, in a raster with a band for each period, of a list of those bands as rasters of their own. */
    public static final String FRAMES_KEY = "posterra.frames";

    /**
     * The key of such a raster's period, as its attribute has it; its name is the same time as a file's name can hold it. In a
     * layer with a row for each period, the key of the attribute that holds them.
     */
    public static final String PERIOD_KEY = "posterra.period";

    /** The key of a {@link ColourScale} that a layer shares with others. Any other value there means none. */
    public static final String SCALE_KEY = "posterra.scale";

    @SuppressWarnings("ImmutableEnumChecker") // never changed or handed out
    private final int[] colours;

    Ramp(int... colours) {
        this.colours = colours;
    }

    /** The one that a layer's hints name, or else {@link #LEVEL}. */
    public static Ramp hinted(Function<String, ? extends @Nullable Object> hints) {
        return hints.apply(RAMP_KEY) instanceof String name ? valueOf(name) : LEVEL;
    }

    /** The colour, as 0xRRGGBB, at a share of the way along; shares beyond 0 and 1 take the ends. */
    public int colour(double share) {
        double position = Math.max(0, Math.min(1, share)) * (colours.length - 1);
        int below = Math.min(colours.length - 2, (int) position);
        int rgb = 0;
        for (int shift = 0; shift < 24; shift += 8) {
            int from = colours[below] >> shift & 0xff;
            int to = colours[below + 1] >> shift & 0xff;
            rgb |= (int) Math.round(from + (position - below) * (to - from)) << shift;
        }
        return rgb;
    }

    /** The same as "#rrggbb". */
    public String hex(double share) {
        return String.format(Locale.ROOT, "#%06x", colour(share));
    }
}
