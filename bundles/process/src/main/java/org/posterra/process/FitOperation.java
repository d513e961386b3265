package org.posterra.process;

import java.util.List;
import java.util.Optional;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.posterra.predict.Predictor;
import org.posterra.predict.Quantity;
import org.posterra.process.areas.Study;
import org.posterra.process.call.Call;
import org.posterra.process.call.Operation;
import org.posterra.process.call.Port;

/** {@code posterra:Fit}. */
final class FitOperation implements Operation {
    static final Port<String> FORMULA = Port.optional(
                    "formula",
                    String.class,
                    "The model, as in 'y ~ a + factor(b) + offset(log(e)) + rw1(age) + spde()'.")
            .defaultText("the response, any covariate rasters, and spde(scales=auto) for points or bym2() for areas");
    static final Port<String> RESPONSE = Port.optional(
                    "response", String.class, "The attribute to model, when no formula is given.")
            .example("injuries");
    static final Port<String> TRIALS = Port.optional(
                    "trials",
                    String.class,
                    "The attribute with the number of trials, when the response is a count out of so many.")
            .example("crashes");
    static final Port<String> EXPOSURE = Port.optional(
            "exposure",
            String.class,
            "The attribute with the population or expected count behind each count, when no formula is given.");
    static final Port<String> FAMILY = Port.optional(
                    "family",
                    String.class,
                    "The distribution of the response: binomial, betabinomial, poisson, negbinomial, gaussian, student, lognormal, gamma, tweedie, beta or ordbeta. For Surv() and Interval(): weibull-ph, loglogistic-po, lognormal-aft, bernstein-ph, bernstein-po, bernstein-aft or cox.")
            .defaultText("the one that best predicts values left out");
    static final Port<String> LINK = Port.optional("link", String.class, "For a probability: logit, probit or cloglog.")
            .defaultText("the family's usual link");
    static final Port<String> PRIOR = Port.optional(
                    "prior", String.class, "NAME=PRIOR, as in 'spde.range=pc(20000,0.05)' or 'fixed=normal(0,1000)'.")
            .repeatable()
            .defaultText("from the data's extent and scale");
    static final Port<String> CATEGORICAL = Port.optional(
                    "categorical", String.class, "A covariate raster that holds class codes, when no formula is given.")
            .repeatable();
    static final Port<String> METHOD = Port.optional(
                    "method",
                    String.class,
                    "The estimator: inla, mcmc, laplace, apemg, qpem, mcemg, pseudo-likelihood or pseudo-bayes.")
            .defaultText("inla where it applies");
    static final Port<String> SUMMARY = Ports.summary("Parameters, criteria, priors and warnings.");
    static final Port<SimpleFeatureCollection> FITTED = Port.required(
            "fitted",
            SimpleFeatureCollection.class,
            "The data with their fitted means, intervals and exceedance probabilities.");

    @Override
    public String name() {
        return "Fit";
    }

    @Override
    public String title() {
        return "Fit a Bayesian spatial model to a layer";
    }

    @Override
    public String description() {
        return "Fits a model to counts, rates, yes/no values, measurements or survival times, and returns its summary, a report, the fitted layer"
                + " and a model to predict from. Distances are in metres; longitude and latitude are projected first.";
    }

    @Override
    public List<Port<?>> inputs() {
        List<Port<?>> model = List.of(
                Ports.DATA,
                RESPONSE,
                FORMULA,
                TRIALS,
                EXPOSURE,
                FAMILY,
                LINK,
                Ports.CRS_NAME,
                Ports.THRESHOLD,
                Ports.TIME,
                Ports.BOUNDARY,
                Ports.COVARIATE,
                Ports.COVARIATE_NAME,
                CATEGORICAL);
        return Ports.join(
                Ports.join(model, Study.INPUTS),
                Ports.join(Ports.join(List.of(PRIOR, METHOD), Tuning.INPUTS), List.of(Reports.COMMAND)));
    }

    @Override
    public List<Port<?>> outputs() {
        return List.of(FITTED, SUMMARY, Ports.MODEL, Reports.REPORT, AreaMaps.AREAS);
    }

    @Override
    public void run(Call call) {
        Fitting fitting = new Fitting(call);
        FittedModel model = fitting.fit(
                design -> Predictor.check(design, Quantity.RESPONSE, call.number(Ports.THRESHOLD)),
                call.progress().part(0, 0.9));
        new FitOutputs(call, fitting, model)
                .publish(Optional.empty(), call.progress().part(0.9, 1));
    }
}
