package org.posterra.server.run;

import java.io.File;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.regex.Pattern;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.geotools.geometry.jts.ReferencedEnvelope;
import org.geotools.util.factory.GeoTools;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.formats.Formats;
import org.posterra.formats.WireFormat;
import org.posterra.formats.common.CrsNames;
import org.posterra.formats.common.ReadOption;
import org.posterra.formats.ports.InputKind;
import org.posterra.formats.ports.Metadata;
import org.posterra.server.catalogue.Offering;
import org.posterra.server.catalogue.Offerings;
import org.posterra.server.catalogue.Slot;
import org.posterra.server.io.Disk;
import org.posterra.server.order.Draft;
import org.posterra.server.order.Given;
import org.posterra.server.order.Order;
import org.posterra.server.order.Wanted;
import org.posterra.server.preview.Preview;

/** One run of a process: read the files, execute, write the outputs. */
final class Execution {
    private static final Logger LOG = Logger.getLogger(Execution.class.getName());
    /** A message may quote a whole input, and lists of jobs hold many messages. */
    private static final int LONGEST_MESSAGE = 2000;

    private static final String NAMED = "named";

    private final Offering offering;
    private final Order order;
    private final Path folder;
    private final JobListener listener;
    private final Recipe recipe;
    private boolean hasNorthingFirstBox;

    private Execution(Offering offering, Order order, Path folder, Monitor monitor) {
        this.offering = offering;
        this.order = order;
        this.folder = folder;
        recipe = new Recipe(offering, order);
        listener = new JobListener(
                monitor, order.outputs().stream().map(Wanted::output).toList());
        order.warnings().forEach(listener::warn);
    }

    static Outcome run(Offerings offerings, Order order, Path folder, Monitor monitor) {
        Thread thread = Thread.currentThread();
        ClassLoader callersLoader = thread.getContextClassLoader();
        // GeoTools, ImageIO and JAI find their plug-ins through the context class loader.
        thread.setContextClassLoader(GeoTools.class.getClassLoader());
        try {
            return new Execution(offerings.find(order.process()), order, folder, monitor).outcome();
        } finally {
            thread.setContextClassLoader(callersLoader);
        }
    }

    private Outcome outcome() {
        try {
            Map<String, Object> results = offering.maker().get().execute(readInputs(), listener);
            List<Product> products;
            try {
                listener.check();
                products = write(results);
            } finally {
                results.values().forEach(Formats::release);
            }
            return new Outcome(
                    Outcome.SUCCEEDED,
                    "Done.",
                    products,
                    listener.warnings().stream().map(this::forClient).toList());
        } catch (IOException | RuntimeException | VirtualMachineError | LinkageError failure) {
            List<Throwable> causes = Disk.causes(failure).toList();
            if (causes.stream().anyMatch(OutOfMemoryError.class::isInstance)) {
                return outOfMemory();
            }
            Optional<Throwable> wrongInput =
                    causes.stream().filter(InputException.class::isInstance).findFirst();
            // A reader blames its file for whatever stops it.
            if (wrongInput.isPresent() && !Disk.isFull(folder)) {
                return Outcome.failure(
                        400, forClient(String.valueOf(wrongInput.get().getMessage())));
            }
            if (!listener.isCanceled()) {
                LOG.log(Level.SEVERE, "Job " + folder.getFileName() + " failed", failure);
            }
            return Outcome.fault(failure, folder);
        }
    }

    static Outcome outOfMemory() {
        return Outcome.failure(413, "The job ran out of memory. Make it smaller, or ask the operator to allow more.");
    }

    private String forClient(String message) {
        String text = offering.reword(message)
                .replaceAll(Pattern.quote(folder.resolve(NAMED) + File.separator) + "\\w+.", "")
                .replace(folder + File.separator, "")
                .replaceAll("JAVA_OPTS=-Xmx\\w+", "the server's --job-memory");
        if (hasNorthingFirstBox) {
            // The process saw the box only after its axes were put in order.
            text = text.replace(
                    "as minX,minY,maxX,maxY, with easting or longitude first",
                    "with northing or latitude first, as that CRS's URN or URL means");
        }
        return text.length() > LONGEST_MESSAGE ? text.substring(0, LONGEST_MESSAGE) + "..." : text;
    }

    private Map<String, Object> readInputs() throws IOException {
        listener.say("Reading the inputs");
        Map<ReadOption, String> options = new EnumMap<>(ReadOption.class);
        Map<String, List<Object>> values = new LinkedHashMap<>();
        for (Given given : order.inputs()) {
            Slot input = offering.input(given.input());
            if (input.readOption().isPresent()) {
                options.put(input.readOption().get(), given.text());
                recipe.add(input, given.text());
            } else {
                List<Object> own = values.computeIfAbsent(input.name(), name -> new ArrayList<>());
                own.add(value(input, given, own.size()));
            }
        }
        List<Path> layerFiles = values.values().stream()
                .flatMap(List::stream)
                .filter(Path.class::isInstance)
                .map(Path.class::cast)
                .toList();
        Iterator<SimpleFeatureCollection> layers =
                Formats.readLayers(layerFiles, options, listener::warn).iterator();
        Map<String, Object> inputs = new HashMap<>();
        values.forEach((name, own) -> {
            own.replaceAll(value -> value instanceof Path ? layers.next() : value);
            inputs.put(name, offering.input(name).most() > 1 ? own : own.get(0));
        });
        offering.commandInput().ifPresent(name -> inputs.put(name, recipe.command()));
        listener.check();
        return inputs;
    }

    private Object value(Slot input, Given given, int earlier) throws IOException {
        String label = "The input " + input.name();
        if (input.kind().isFile()) {
            return input.kind().parse(label, named(input, given, earlier).toString(), listener::warn);
        }
        Object value = input.kind().parse(label, given.text(), listener::warn);
        String[] parts = given.text().split(",", 5);
        if (value instanceof ReferencedEnvelope box
                && box.getCoordinateReferenceSystem() != null
                && CrsNames.meansNorthingFirst(parts[4])) {
            hasNorthingFirstBox = true;
            recipe.add(input, String.join(",", parts[1], parts[0], parts[3], parts[2], parts[4]));
            return new ReferencedEnvelope(
                    box.getMinY(), box.getMaxY(), box.getMinX(), box.getMaxX(), box.getCoordinateReferenceSystem());
        }
        recipe.add(input, given.text());
        return value;
    }

    /** Readers go by a file's extension, and messages by its name: the client's, if that is fit for a file. */
    private Path named(Slot input, Given given, int earlier) throws IOException {
        Path part = folder.resolve(Draft.INPUTS).resolve(given.text());
        String extension = "."
                + Metadata.EXTENSION
                        .of(input.parameter())
                        .orElse(WireFormat.extensionOf(part, input.kind() == InputKind.RASTER));
        String plain = input.name() + (earlier > 0 ? "_" + (earlier + 1) : "");
        String stem = given.title().replaceFirst("\\.[^.]*$", "");
        Path own = Files.createDirectories(folder.resolve(NAMED).resolve(given.text()));
        recipe.add(input, given.title().isEmpty() ? plain + extension : given.title());
        boolean fit = stem.matches("[\\p{L}\\p{N}][\\p{L}\\p{M}\\p{N} _.()-]{0,59}")
                && Charset.forName(System.getProperty("native.encoding"))
                        .newEncoder()
                        .canEncode(stem);
        return Files.copy(part, own.resolve((fit ? stem : plain) + extension));
    }

    private List<Product> write(Map<String, Object> results) throws IOException {
        Path out = Files.createDirectories(folder.resolve(Product.OUTPUTS));
        List<Product> products = new ArrayList<>();
        List<String> absent = new ArrayList<>();
        for (Wanted wanted : order.outputs()) {
            Object value = results.get(wanted.output());
            if (value == null) {
                absent.add(wanted.output());
            } else {
                listener.say("Writing " + wanted.output());
                products.add(write(wanted, value, out));
                listener.check();
            }
        }
        if (products.isEmpty()) {
            throw new InputException("With these inputs the process makes no " + Words.list(absent)
                    + ". Ask for one of: " + Words.list(listener.available(results.keySet())) + ".");
        }
        if (order.wishes(Order.Wish.PREVIEW)) {
            Map<String, Object> shown = new LinkedHashMap<>();
            products.forEach(product -> shown.put(product.name(), Objects.requireNonNull(results.get(product.name()))));
            Preview.write(shown, recipe.toJson(), folder);
        } else if (!absent.isEmpty() && !order.wishes(Order.Wish.WHATEVER_IS_MADE)) {
            listener.warn("With these inputs the process makes no " + Words.list(absent) + ".");
        }
        return products;
    }

    private Product write(Wanted wanted, Object value, Path out) throws IOException {
        Slot output = offering.output(wanted.output());
        String file;
        String style = output.name() + "." + Formats.STYLE_EXTENSION;
        if (value instanceof SimpleFeatureCollection layer) {
            WireFormat format = WireFormat.of(wanted.mediaType()).orElseThrow();
            file = output.name() + "." + format.extension();
            format.write(layer, out.resolve(file), text -> listener.warn(output.name() + ": " + text));
            if (layer.getSchema().getGeometryDescriptor() != null) {
                Formats.writeStyle(layer, out.resolve(style));
            }
        } else if (value instanceof GridCoverage2D raster) {
            file = output.name() + "." + Formats.RASTER_EXTENSION;
            Formats.writeRaster(raster, out.resolve(file));
            Formats.writeStyle(raster, out.resolve(style));
        } else {
            file = output.name() + "."
                    + Metadata.EXTENSION.of(output.parameter()).orElse("txt");
            Files.writeString(out.resolve(file), value.toString());
        }
        return new Product(
                output.name(),
                output.description(),
                wanted.mediaType(),
                wanted.byReference(),
                file,
                Files.exists(out.resolve(style)) ? style : "");
    }
}
