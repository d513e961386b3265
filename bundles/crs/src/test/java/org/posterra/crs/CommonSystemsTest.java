package org.posterra.crs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.geotools.api.metadata.extent.GeographicBoundingBox;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.referencing.CRS;
import org.geotools.referencing.crs.DefaultGeographicCRS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CommonSystemsTest {
    @ParameterizedTest
    @ValueSource(ints = {4326, 32601, 32633, 32660, 32661, 32701, 32756, 32760, 3857})
    void theShortCutsAgreeWithTheDatabase(int code) throws Exception {
        CoordinateReferenceSystem ours = EpsgCodes.decode(code);
        CoordinateReferenceSystem theirs = CRS.decode("EPSG:" + code, true);
        GeographicBoundingBox box = CRS.getGeographicBoundingBox(theirs);
        double[] place = {box.getWestBoundLongitude() + 1, box.getSouthBoundLatitude() + 5};
        double[] expected = new double[2];
        CRS.findMathTransform(DefaultGeographicCRS.WGS84, theirs).transform(place, 0, expected, 0, 1);
        double[] there = new double[2];
        double[] back = new double[2];
        Transforms.fromLonLat(ours).transform(place, 0, there, 0, 1);
        Transforms.toLonLat(ours).transform(there, 0, back, 0, 1);

        assertThat(CRS.equalsIgnoreMetadata(ours, theirs)).isTrue();
        assertThat(EpsgCodes.of(ours)).hasValue(code);
        assertThat(there).containsExactly(expected, within(1e-6));
        assertThat(back).containsExactly(place, within(1e-6));
    }
}
