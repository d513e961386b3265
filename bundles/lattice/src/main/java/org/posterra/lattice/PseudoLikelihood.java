package org.posterra.lattice;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.posterra.core.InputException;
import org.posterra.core.Progress;
import org.posterra.core.json.JsonObject;
import org.posterra.model.Estimate;
import org.posterra.model.Estimator;
import org.posterra.model.Inference;
import org.posterra.model.Model;
import org.posterra.model.Options;
import org.posterra.model.latent.Wald;
import org.posterra.numeric.Dense;

/** The method {@code pseudo-likelihood}. An estimate's {@code sd} is the sandwich standard error, and {@code sdPlain} the naive one. */
@Component
public final class PseudoLikelihood implements Estimator {

    @Override
    public String name() {
        return "pseudo-likelihood";
    }

    @Override
    public int rank() {
        return 20;
    }

    @Override
    public boolean isBayesian() {
        return false;
    }

    @Override
    public Optional<String> refusal(Model model) {
        return Conditionals.refusal(model);
    }

    @Override
    public Inference estimate(Model model, Options options, Progress progress) {
        Conditionals conditionals = new Conditionals(model);
        Newton newton = new Newton(conditionals, Newton.Penalty.none(conditionals.size));
        Newton.Top top = newton.climb(conditionals.start(), -1);
        double[][] information = conditionals.expectedInformation(top.parameters());
        Separation.find(conditionals, top.parameters()).ifPresent(found -> {
            throw new InputException(found
                    + ", so the estimates are infinite. Use --method pseudo-bayes, whose priors keep them finite.");
        });
        progress.report(0.2, "Leaving out each cell");
        double[][] jacobian = conditionals.jacobian(top.parameters());
        double[] nodes = conditionals.nodes(top.parameters());
        double[][] covariance = Dense.sandwich(
                jacobian,
                Dependence.of(conditionals, top.parameters(), information).covariance());
        List<Estimate> plain = estimates(conditionals, nodes, Dense.sandwich(jacobian, Dense.inverse(information)));
        List<Estimate> robust = estimates(conditionals, nodes, covariance);
        Map<String, Double> criteria = Inference.likelihoodCriteria(
                top.value(), conditionals.size, model.response().size());
        double[] eta = model.eta(nodes);
        criteria.put(
                "rmse",
                Math.sqrt(IntStream.range(0, eta.length)
                        .mapToDouble(i -> Math.pow(
                                model.response().perTrial(i)
                                        - model.design().link().invert(eta[i]),
                                2))
                        .average()
                        .orElseThrow()));
        return new Inference(
                        model,
                        new double[0],
                        IntStream.range(0, nodes.length)
                                .mapToObj(k -> robust.get(k)
                                        .with("sdPlain", plain.get(k).sd()))
                                .toList(),
                        criteria,
                        new Wald(nodes, covariance, List.of()),
                        new JsonObject().put("converged", top.converged()).put("iterations", top.steps()),
                        top.converged()
                                ? List.of()
                                : List.of(
                                        "The search for the estimates did not converge, so they and the map may be wrong. Use fewer neighbours, or --method pseudo-bayes."))
                .withErrors(newton.leftOutErrors(top, progress))
                .withDesign(conditionals.settle(nodes));
    }

    private static List<Estimate> estimates(Conditionals conditionals, double[] nodes, double[][] covariance) {
        List<String> names = conditionals.names();
        int count = conditionals.model.fixed().names().size();
        return Stream.concat(
                        conditionals.model.fixed().estimates(Arrays.copyOf(nodes, count), covariance).stream(),
                        IntStream.range(count, nodes.length)
                                .mapToObj(k -> Estimate.wald(names.get(k), nodes[k], Math.sqrt(covariance[k][k]))))
                .toList();
    }
}
