package org.posterra.process;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.posterra.process.call.Call;
import org.posterra.process.call.Port;

/** The inputs that go, as text, to a family or an estimator. Each says which it reads, and a fit refuses the others. */
final class Tuning {
    private static final List<Port<?>> PORTS = List.of(
            Port.optional(
                            "centre",
                            String.class,
                            "For a Bernstein family: the distribution about which its baseline varies.")
                    .options(List.of("loglogistic", "weibull", "lognormal"))
                    .defaultText("loglogistic"),
            Port.optional("integration", String.class, "How INLA integrates over the hyperparameters.")
                    .options(List.of("auto", "grid", "ccd", "axes"))
                    .defaultText("auto"),
            Port.optional(
                            "strategy",
                            String.class,
                            "How INLA finds the marginals: its own correction, none, or the simplified or full Laplace approximation.")
                    .options(List.of("auto", "gaussian", "simplified", "laplace"))
                    .defaultText("auto"),
            Port.optional("chains", Integer.class, "For MCMC: the number of chains.")
                    .defaultText("4"),
            Port.optional("ess", Integer.class, "For MCMC: the effective sample size that every parameter must reach.")
                    .defaultText("1000"),
            Port.optional(
                            "iterations",
                            Integer.class,
                            "The most iterations: of each chain after its warm-up, or of an EM algorithm.")
                    .defaultText("by the size of the model"),
            Port.optional("radius", Double.class, "For apemg and qpem: sites this close form a pair.")
                    .unit("metres")
                    .defaultText("such that a typical site has 24 partners"),
            Port.optional(
                            "pairsPerSite",
                            Integer.class,
                            "For apemg and qpem: how many partners each site draws at random within the radius.")
                    .defaultText("all"),
            Port.optional(
                            "moments",
                            String.class,
                            "For apemg: whether a pair's moments are given all the data, or its own two responses.")
                    .options(List.of("full", "pair"))
                    .defaultText("full up to 1000 sites"),
            Port.optional("standardErrors", String.class, "For apemg and qpem: how standard errors are found.")
                    .options(List.of("sandwich", "bootstrap"))
                    .defaultText("sandwich"));

    static final List<Port<?>> INPUTS = Ports.join(PORTS, List.of(Ports.SEED));

    private Tuning() {}

    static Map<String, String> of(Call call) {
        return INPUTS.stream()
                .filter(call::has)
                .collect(Collectors.toMap(Port::name, port -> call.get(port).toString()));
    }
}
