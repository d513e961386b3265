package org.posterra.server.order;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.formats.ports.InputKind;
import org.posterra.server.catalogue.Offering;
import org.posterra.server.catalogue.Refusal;
import org.posterra.server.catalogue.Slot;
import org.posterra.server.io.Folders;

/** An order being read from a request. Its files are kept under names of the server's choosing. */
public final class Draft implements AutoCloseable {
    /** The folder of a job that holds its input files. */
    public static final String INPUTS = "in";
    /** Of all inputs together. */
    public static final int MOST_VALUES = 1000;

    /** Of all literals and URLs together, which the server holds in memory and in its store. */
    private static final int MOST_CHARACTERS = 100_000;

    private static final int ID_BYTES = 16;
    private static final SecureRandom RANDOM = new SecureRandom();

    private final String id;
    private final Path folder;
    private final List<Given> inputs = new ArrayList<>();
    private final List<Wanted> outputs = new ArrayList<>();
    private final Set<Order.Wish> wishes = EnumSet.noneOf(Order.Wish.class);
    private final List<String> warnings = new ArrayList<>();
    private int files;
    private long characters;
    private boolean handedOver;

    public Draft(Path scratch) throws IOException {
        byte[] bytes = new byte[ID_BYTES];
        RANDOM.nextBytes(bytes);
        id = HexFormat.of().formatHex(bytes);
        folder = scratch.resolve(id);
        Files.createDirectories(folder.resolve(INPUTS));
    }

    public String id() {
        return id;
    }

    public Path folder() {
        return folder;
    }

    /** A place for some bytes of the request. It is emptied unless it becomes an input. */
    public Path newFile() {
        if (++files > 3 * MOST_VALUES) {
            throw tooMany();
        }
        return folder.resolve(INPUTS).resolve("part" + files);
    }

    /** A literal or a box; for an input that is a file, the file's content. */
    public void text(Slot input, String text) throws IOException {
        if (input.kind().isFile()) {
            content(input, Inline.save(text, newFile()), "", "");
            return;
        }
        count(input, text.length());
        try {
            // A box waits for the job, since its CRS may need the EPSG database.
            if (input.kind() != InputKind.BOX) {
                input.kind().parse("The input " + input.name(), text, warning -> {});
            }
        } catch (InputException e) {
            throw Refusal.invalid(input.name(), String.valueOf(e.getMessage()));
        }
        if (!input.choices().isEmpty() && input.choices().stream().noneMatch(text::equalsIgnoreCase)) {
            throw Refusal.invalid(
                    input.name(),
                    "The input " + input.name() + " cannot be " + Words.quote(text) + "."
                            + Words.suggestion(text, input.choices()) + " Use one of: " + Words.list(input.choices())
                            + ".");
        }
        add(new Given(input.name(), text));
    }

    /** Content that is in a {@link #newFile}, perhaps as Base64. */
    public void content(Slot input, Path content, String encoding, String mediaType) throws IOException {
        requireFile(input);
        Path decoded = Inline.decode(input, content, encoding, mediaType, newFile());
        Inline.refusePath(input, decoded);
        file(input, decoded);
    }

    /** {@code title} is the file's name for messages, or "". */
    public void reference(Slot input, String href, Optional<Path> body, String title) {
        requireFile(input);
        count(input, href.length() + title.length());
        if (href.isBlank()) {
            throw Refusal.invalid(input.name(), "The reference of " + input.name() + " needs a URL.");
        }
        add(new Given(
                input.name(),
                nameOf(newFile()),
                href.strip(),
                body.map(Draft::nameOf).orElse(""),
                title));
    }

    public void want(Slot output, String mediaType, boolean byReference) {
        if (outputs.stream().anyMatch(wanted -> wanted.output().equals(output.name()))) {
            throw Refusal.invalid(output.name(), "The output " + output.name() + " is asked for twice. Keep one.");
        }
        outputs.add(new Wanted(output.name(), output.format(mediaType), byReference));
    }

    public void wish(Order.Wish wish, boolean wished) {
        if (wished) {
            wishes.add(wish);
        }
    }

    public void warn(String warning) {
        warnings.add(warning);
    }

    public Order finish(Offering offering) throws IOException {
        for (Slot input : offering.inputs()) {
            long count = inputs.stream()
                    .filter(given -> given.input().equals(input.name()))
                    .count();
            if (count < input.fewest()) {
                throw Refusal.missing(
                        input.name(),
                        "The input " + input.name() + " is needed"
                                + (input.fewest() > 1 ? " at least " + input.fewest() + " times. " : ". ")
                                + input.description());
            }
            if (count > input.most()) {
                throw Refusal.invalid(
                        input.name(),
                        "The input " + input.name() + " is given " + count + " times; it takes at most "
                                + Words.count(input.most(), "value") + ".");
            }
        }
        if (outputs.isEmpty()) {
            wishes.add(Order.Wish.WHATEVER_IS_MADE);
            offering.outputs().forEach(output -> want(output, "", false));
        }
        Set<String> used = inputs.stream()
                .flatMap(given -> Stream.of(given.text(), given.body()))
                .collect(Collectors.toSet());
        for (Path part : Folders.list(folder.resolve(INPUTS))) {
            if (!used.contains(nameOf(part))) {
                Files.delete(part);
            }
        }
        return new Order(
                offering.id(),
                offering.title(),
                offering.version(),
                List.copyOf(inputs),
                List.copyOf(outputs),
                Set.copyOf(wishes),
                List.copyOf(warnings));
    }

    /** From now on the folder is the job's. */
    public void handOver() {
        handedOver = true;
    }

    @Override
    public void close() {
        if (!handedOver) {
            Folders.delete(folder);
        }
    }

    private void file(Slot input, Path file) {
        add(new Given(input.name(), nameOf(file)));
    }

    private void add(Given given) {
        if (inputs.size() == MOST_VALUES) {
            throw tooMany();
        }
        inputs.add(given);
    }

    private void count(Slot input, int length) {
        characters += length;
        if (characters > MOST_CHARACTERS) {
            throw Refusal.tooLarge(
                    input.name(),
                    "With " + input.name() + " the request's plain values and URLs pass the limit of " + MOST_CHARACTERS
                            + " characters in all. Give fewer or shorter ones.");
        }
    }

    private static void requireFile(Slot input) {
        if (!input.kind().isFile()) {
            throw Refusal.invalid(
                    input.name(),
                    "The input " + input.name()
                            + " is a plain value. Give it as a literal, not as complex data or a reference.");
        }
    }

    private static Refusal tooMany() {
        return Refusal.tooLarge("", "The request passes the limit of " + MOST_VALUES + " input values.");
    }

    private static String nameOf(Path file) {
        return String.valueOf(file.getFileName());
    }
}
