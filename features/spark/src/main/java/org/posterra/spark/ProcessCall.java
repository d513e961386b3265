package org.posterra.spark;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.spark.TaskContext;
import org.geotools.api.data.Parameter;
import org.geotools.data.util.NullProgressListener;
import org.geotools.feature.NameImpl;
import org.geotools.process.ProcessException;
import org.geotools.process.Processors;
import org.jspecify.annotations.Nullable;
import org.posterra.core.InputException;
import org.posterra.core.OutputChoice;
import org.posterra.core.Words;
import org.posterra.formats.Formats;
import org.posterra.formats.ports.InputKind;
import org.posterra.formats.ports.Metadata;

/** A process with some inputs as text, which can travel to an executor. Files are opened where it runs. */
final class ProcessCall implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final String THREADS = "posterra.threads";

    private final String process;
    private final LinkedHashMap<String, List<String>> texts = new LinkedHashMap<>();

    /** Refuses an input that the process does not have, or that the job itself gives. */
    ProcessCall(String process, Map<String, List<String>> inputs, String... reserved) {
        this.process = process;
        List<String> known = parameters().keySet().stream()
                .filter(name -> !List.of(reserved).contains(name))
                .toList();
        inputs.forEach((name, values) -> {
            if (!known.contains(name)) {
                throw new InputException(
                        "This job has no input " + Words.quote(name) + "." + Words.suggestion(name, known));
            }
            texts.put(name, new ArrayList<>(values));
        });
    }

    private Map<String, Parameter<?>> parameters() {
        return Processors.getParameterInfo(new NameImpl("posterra", process));
    }

    /** Throws the {@link InputException} itself, if that is what stops the process. */
    Map<String, Object> run(Map<String, Object> own, Predicate<String> wanted, Consumer<String> warn) {
        Optional<TaskContext> task = Optional.ofNullable(TaskContext.get());
        // Spark has given the other cores to other tasks.
        task.ifPresent(context -> System.getProperties().putIfAbsent(THREADS, Integer.toString(context.cpus())));
        Map<String, Object> inputs = new HashMap<>(own);
        texts.forEach((name, values) -> read(Objects.requireNonNull(parameters().get(name)), values, inputs, warn));
        try {
            return Processors.createProcess(new NameImpl("posterra", process))
                    .execute(inputs, new Listener(task, wanted, warn));
        } catch (ProcessException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    private static void read(
            Parameter<?> parameter, List<String> values, Map<String, Object> inputs, Consumer<String> warn) {
        String flag = "--" + Words.hyphenate(parameter.key);
        Optional<String> namedBy = Metadata.NAMED_BY.of(parameter);
        if (namedBy.isPresent() && values.stream().anyMatch(text -> text.indexOf('=') < 1)) {
            throw new InputException(flag + " takes NAME=FILE.");
        }
        namedBy.ifPresent(key -> inputs.put(
                key, values.stream().map(text -> text.split("=", 2)[0]).toList()));
        inputs.put(
                parameter.key,
                values.stream()
                        .map(text -> InputKind.of(parameter)
                                .parse(flag, namedBy.isPresent() ? text.split("=", 2)[1] : text, warn))
                        .map(value -> value instanceof Path file
                                ? Formats.readLayers(List.of(file), Map.of(), warn)
                                        .get(0)
                                : value)
                        .toList());
    }

    private static final class Listener extends NullProgressListener implements OutputChoice {
        private final Optional<TaskContext> task;
        private final Predicate<String> wanted;
        private final Consumer<String> warn;

        Listener(Optional<TaskContext> task, Predicate<String> wanted, Consumer<String> warn) {
            this.task = task;
            this.wanted = wanted;
            this.warn = warn;
        }

        @Override
        public boolean wants(String output) {
            return wanted.test(output);
        }

        @Override
        public boolean isCanceled() {
            return task.filter(TaskContext::isInterrupted).isPresent();
        }

        @Override
        public void warningOccurred(@Nullable String source, @Nullable String location, String warning) {
            warn.accept(warning);
        }
    }
}
