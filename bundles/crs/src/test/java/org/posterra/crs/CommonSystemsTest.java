package org.posterra.crs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.geotools.api.metadata.extent.GeographicBoundingBox;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.referencing.CRS;
import org.geotools.referencing.crs.DefaultGeographicCRS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.posterra.space.Sites;

class CommonSystemsTest {
    @ParameterizedTest
    @ValueSource(ints = {4326, 32601, 32633, 32660, 32661, 32701, 32756, 32760, 27700, 2263, 3857})
    void theShortCutsAgreeWithTheDatabase(int code) throws Exception {
        CoordinateReferenceSystem ours = Crs.parse("EPSG:" + code);
        CoordinateReferenceSystem theirs = CRS.decode("EPSG:" + code, true);
        GeographicBoundingBox box = CRS.getGeographicBoundingBox(theirs);
        double[] place = {box.getWestBoundLongitude() + 1, box.getSouthBoundLatitude() + 5};
        double[] expected = new double[2];
        CRS.findMathTransform(DefaultGeographicCRS.WGS84, theirs).transform(place, 0, expected, 0, 1);
        Sites there = new Conversion(Conversion.between(DefaultGeographicCRS.WGS84, ours, "data", warning -> {}))
                .apply(new Sites(new double[] {place[0]}, new double[] {place[1]}));
        Sites back = new Conversion(Conversion.between(ours, DefaultGeographicCRS.WGS84, "data", warning -> {}))
                .apply(there);

        assertThat(CRS.equalsIgnoreMetadata(ours, theirs)).isTrue();
        assertThat(Crs.name(ours)).isEqualTo("EPSG:" + code);
        assertThat(new double[] {there.x()[0], there.y()[0]}).containsExactly(expected, within(1e-6));
        assertThat(new double[] {back.x()[0], back.y()[0]}).containsExactly(place, within(1e-6));
    }
}
