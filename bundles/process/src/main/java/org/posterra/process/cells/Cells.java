package org.posterra.process.cells;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.posterra.core.InputException;
import org.posterra.core.Parallel;
import org.posterra.core.Progress;
import org.posterra.core.Words;
import org.posterra.layers.RasterSampler;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.numeric.Vectors;
import org.posterra.space.Sites;

/**
 * Pieces with their weights and covariates. They come in blocks, and a field has one value in each, at its centre of weight.
 *
 * @param places of each piece's block
 * @param covariates NaN where a raster has no value
 */
record Cells(List<Piece> pieces, double[] weights, Sites places, Map<String, double[]> covariates) {
    static Cells of(
            List<List<Piece>> blocks, Weighing weighing, Map<String, RasterSampler> rasters, Progress progress) {
        List<Piece> pieces = blocks.stream().flatMap(List::stream).toList();
        double[] weights = Vectors.flatten(Parallel.map(blocks.size(), b -> {
                    progress.checkCancelled();
                    return blocks.get(b).stream().mapToDouble(weighing::weight).toArray();
                })
                .toArray(double[][]::new));
        Sites own = Piece.centroids(pieces);
        Sites places = Piece.centroids(pieces);
        int first = 0;
        for (List<Piece> block : blocks) {
            int[] run = IntStream.range(first, first + block.size()).toArray();
            double[] shares = Vectors.select(weights, run);
            double total = StatUtils.sum(shares);
            if (total > 0) {
                Arrays.fill(
                        places.x(),
                        first,
                        first + run.length,
                        Vectors.dot(shares, Vectors.select(own.x(), run)) / total);
                Arrays.fill(
                        places.y(),
                        first,
                        first + run.length,
                        Vectors.dot(shares, Vectors.select(own.y(), run)) / total);
            }
            first += run.length;
        }
        Map<String, double[]> covariates = new LinkedHashMap<>();
        rasters.forEach((name, raster) -> {
            double[] values = raster.sample(own);
            if (Arrays.stream(values).allMatch(Double::isNaN)) {
                throw new InputException("The raster for " + Words.quote(name)
                        + " has no value in the study area. Check its CRS and extent.");
            }
            covariates.put(name, values);
        });
        return new Cells(pieces, weights, places, covariates);
    }

    boolean hasCovariates(int cell) {
        return covariates.values().stream().noneMatch(values -> Double.isNaN(values[cell]));
    }

    boolean isUsable(int cell) {
        return weights[cell] > 0 && hasCovariates(cell);
    }

    /** A table with a row for each of the kept cells, moved to their places and given their covariates. */
    Table onto(Table rows, int[] kept) {
        Table table = rows.movedTo(places.select(kept));
        for (Map.Entry<String, double[]> covariate : covariates.entrySet()) {
            table = table.with(covariate.getKey(), Column.of(Vectors.select(covariate.getValue(), kept)));
        }
        return table;
    }
}
