package org.posterra.model;

import java.util.List;
import java.util.Optional;
import org.posterra.core.Progress;
import org.posterra.model.settings.Configurable;
import org.posterra.model.settings.Setting;

/** A way to fit a model. Provide one as a Declarative Service and in {@code META-INF/services}. */
public interface Estimator {
    /** The value of {@code --method}. */
    String name();

    /** Why it cannot fit this model, if it cannot. Asked before any work is done. */
    default Optional<String> refusal(Model model) {
        return Optional.empty();
    }

    /**
     * The process inputs that it reads, besides {@code seed}. A call that sets any other is refused. By default they are
     * its settings, if it is {@link Configurable}.
     */
    default List<String> options() {
        return Setting.declaredBy(this).stream().map(Setting::name).toList();
    }

    /** False for one that gives point estimates and standard errors, and uses no priors. */
    default boolean isBayesian() {
        return true;
    }

    /** When no method is named, the estimator of highest rank that accepts the model is used. */
    default int rank() {
        return 0;
    }

    /**
     * Fits the model. The same arguments must give the same result on any number of threads.
     *
     * @param options the user's settings by the names of their process inputs, such as {@code seed}
     */
    Inference estimate(Model model, Options options, Progress progress);
}
