package org.posterra.core;

import java.awt.image.DataBuffer;

/** Which cells of a raster are empty, by the rule of GDAL's mask, so that they are the ones that a GIS shows empty. */
@Internal
public final class NoData {
    private static final float TOLERANCE = 2 * Math.ulp(1f);

    private final double[] codes;
    private final int dataType;

    /** {@code dataType} is one of {@link DataBuffer}'s. */
    public NoData(double[] codes, int dataType) {
        this.codes = codes.clone();
        this.dataType = dataType;
    }

    public boolean covers(double value) {
        for (double code : codes) {
            if (matches(value, code)) {
                return true;
            }
        }
        return !Double.isFinite(value);
    }

    private boolean matches(double value, double code) {
        return switch (dataType) {
            // Near the ends of the range the sum overflows, so a tag that was rounded to -3.4e38 matches the lowest
            // float.
            case DataBuffer.TYPE_FLOAT ->
                (float) value == (float) code
                        || Math.abs((float) value - (float) code) < TOLERANCE * Math.abs((float) value + (float) code);
            case DataBuffer.TYPE_DOUBLE -> value == code || Math.abs(value - code) < TOLERANCE * Math.abs(value + code);
            // Java has no unsigned type of 32 bits, so the codes of one come round as negative.
            default -> value == code || (dataType == DataBuffer.TYPE_INT && value == code - 0x1p32);
        };
    }
}
