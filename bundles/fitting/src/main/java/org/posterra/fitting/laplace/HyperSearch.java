package org.posterra.fitting.laplace;

import java.util.Optional;
import org.posterra.core.Progress;
import org.posterra.model.Model;
import org.posterra.numeric.QuasiNewton;

/**
 * The mode of the Laplace approximation of the hyperparameters' posterior, found on ever better meshes.
 *
 * @param system of the model as it was in the end
 */
public record HyperSearch(LatentSystem system, QuasiNewton.Mode<LaplacePoint> mode, int searches, int iterations) {
    /** How near the mode a search must come, in posterior standard deviations. */
    private static final double TOLERANCE = 0.03;

    /** With so many rows the posterior is narrow and each step dear, and a third of a deviation changes no map. */
    private static final int MANY_ROWS = 2000;

    /** Searches over the hyperparameters that {@code free} lists; the others stay at their starting values. */
    public static HyperSearch run(Model model, int[] free, Progress progress) {
        double[] theta = model.start();
        Model current = model;
        int iterations = 0;
        for (int round = 0; ; round++) {
            String nodes = current.design()
                    .mesh()
                    .map(mesh -> " on " + mesh.nodes().size() + " nodes")
                    .orElse("");
            progress.report(round / (round + 1.5), "Finding the hyperparameters" + nodes);
            LatentSystem system = new LatentSystem(current, progress);
            QuasiNewton.Mode<LaplacePoint> mode = QuasiNewton.maximise(
                    new LaplacePoint(system, theta, free, system.priorMean).requireFinite(),
                    model.response().size() < MANY_ROWS ? TOLERANCE : 0.1);
            iterations += mode.iterations();
            theta = mode.point().theta();
            Optional<Model> adapted = current.adapt(theta);
            if (adapted.isEmpty()) {
                return new HyperSearch(system, mode, round + 1, iterations);
            }
            current = adapted.get();
        }
    }
}
