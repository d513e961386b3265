package org.posterra.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.posterra.core.Parallel;
import org.posterra.core.Words;
import org.posterra.formats.Formats;
import org.posterra.formats.LayerGroups;
import org.posterra.formats.ports.InputKind;

/** A command with {@code --by}: one run for each group of the data, into a folder of its own, and a table of them all. */
final class Groups {
    static final String TABLE = "groups.csv";

    /** Groups of up to so many features run side by side, each on one thread. A larger one needs the heap, and can use all the cores. */
    private static final int MOST_SIDE_BY_SIDE = 5000;

    private static final long HEAP_FOR_EACH = 512L << 20;

    private final Invocation call;
    private final Delivery delivery;
    private final OutputFolder folder;
    private final String attribute;
    private final Map<String, Object> inputs;
    private final String shared;
    private final List<Group> groups;
    private final SortedMap<Integer, GroupOutcome> outcomes = new ConcurrentSkipListMap<>();

    private record Group(String value, String folder, SimpleFeatureCollection layer) {}

    Groups(Invocation call, Delivery delivery, OutputFolder folder, String attribute, Map<String, Object> inputs)
            throws IOException {
        this.call = call;
        this.delivery = delivery;
        this.folder = folder;
        this.attribute = attribute;
        this.inputs = inputs;
        Map<String, SimpleFeatureCollection> layers = LayerGroups.split(
                (SimpleFeatureCollection) Objects.requireNonNull(inputs.get(Command.DATA)),
                attribute,
                call.console()::warn);
        Iterator<String> names = FolderNames.of(List.copyOf(layers.keySet())).iterator();
        groups = layers.entrySet().stream()
                .map(entry -> new Group(entry.getKey(), names.next(), entry.getValue()))
                .toList();
        shared = sharedDigest();
    }

    /** Of the version, and of all that is given but the data and the folder. A raster may be vast, so it counts by its size and time. */
    private String sharedDigest() throws IOException {
        List<String> parts = new ArrayList<>(List.of(CommandLine.version()));
        Map<String, List<String>> given = new TreeMap<>(call.arguments().byFlag());
        given.remove(Option.OUT.flag());
        for (Input input : call.command().inputs()) {
            Object value = inputs.get(input.parameter().key);
            if (input.parameter().key.equals(Command.DATA)) {
                given.remove(input.flag());
            } else if (input.kind() == InputKind.RASTER) {
                for (String text : input.values(call.arguments())) {
                    parts.add(Files.size(Path.of(text)) + " " + Files.getLastModifiedTime(Path.of(text)));
                }
            } else if (input.kind().isFile() && value != null) {
                (input.most() > 1 ? (List<?>) value : List.of(value))
                        .forEach(one -> parts.add(
                                one instanceof SimpleFeatureCollection layer
                                        ? LayerGroups.digest(layer)
                                        : one.toString()));
            }
        }
        given.forEach((flag, texts) -> texts.forEach(text -> parts.add(flag + "=" + text)));
        return LayerGroups.digest(parts);
    }

    /** Returns the exit status. */
    int run() throws IOException {
        Map<Boolean, List<Integer>> bySize = IntStream.range(0, groups.size())
                .boxed()
                .collect(Collectors.partitioningBy(k -> groups.get(k).layer.size() <= MOST_SIDE_BY_SIDE));
        runAll(bySize.getOrDefault(true, List.of()), (int)
                Math.min(Parallel.threads(), Runtime.getRuntime().maxMemory() / HEAP_FOR_EACH));
        runAll(bySize.getOrDefault(false, List.of()), 1);
        if (call.interruption().isRequested()) {
            call.console()
                    .error("Cancelled after " + outcomes.size() + " of " + Words.count(groups.size(), "group")
                            + ". Those stay, and the same command goes on from there.");
            return Failures.FAILED;
        }
        List<GroupOutcome> all = List.copyOf(outcomes.values());
        Formats.layerWriter("csv")
                .write(
                        LayerGroups.table(
                                "groups", all.stream().map(GroupOutcome::row).toList()),
                        folder.stage(TABLE),
                        text -> call.console().warn(TABLE + ": " + text));
        folder.commit(List.of());
        warnOfStrays();
        int status = GroupOutcome.tell(all, call.console());
        call.console().print("wrote " + folder.resolve(TABLE));
        return status;
    }

    private void runAll(List<Integer> chosen, int threads) {
        AtomicInteger next = new AtomicInteger();

        Parallel.forEach(Math.min(chosen.size(), Math.max(1, threads)), thread -> {
            for (int k = next.getAndIncrement();
                    k < chosen.size() && !call.interruption().isRequested();
                    k = next.getAndIncrement()) {
                int number = chosen.get(k);
                run(groups.get(number)).ifPresent(outcome -> outcomes.put(number, outcome));
                call.console()
                        .progress(
                                100f * outcomes.size() / groups.size(),
                                outcomes.size() + " of " + Words.count(groups.size(), "group"));
            }
        });
    }

    /** Empty if it was cancelled. */
    private Optional<GroupOutcome> run(Group group) {
        Path path = folder.resolve(group.folder);
        String digest = LayerGroups.digest(List.of(shared, group.value, LayerGroups.digest(group.layer)));
        GroupOutcome outcome = new GroupOutcome(group.value, group.folder, group.layer.size());
        Optional<GroupRecord> earlier = GroupRecord.find(path, digest);
        if (earlier.isPresent()) {
            return Optional.of(outcome.unchanged(earlier.get()));
        }
        Map<String, Object> own = new HashMap<>(inputs);
        own.put(Command.DATA, group.layer);
        call.command()
                .commandLineKey()
                .ifPresent(key -> own.put(
                        key,
                        inputs.get(key) + "  # where " + Words.quote(attribute) + " is " + Words.quote(group.value)));
        OutputFolder into = new OutputFolder(path, call.inputFiles());
        call.interruption().open().add(into);
        try (into) {
            // The parent must outlast a group that fails.
            folder.staging();
            delivery.check(into);
            Delivery.Staged staged = delivery.stage(own, into, outcome);
            GroupRecord made = GroupRecord.of(digest, staged, into, outcome.warnings());
            made.stage(into);
            staged.commit(into, outcome);
            return Optional.of(outcome.done(made));
        } catch (IOException | RuntimeException | VirtualMachineError e) {
            return Failures.isCancellation(e)
                    ? Optional.empty()
                    : Optional.of(outcome.failed(e, Files.exists(path.resolve(GroupRecord.FILE))));
        } finally {
            call.interruption().open().remove(into);
        }
    }

    private void warnOfStrays() throws IOException {
        Set<String> own = groups.stream().map(Group::folder).collect(Collectors.toSet());
        try (Stream<Path> inside = Files.list(folder.resolve(""))) {
            List<String> strays = inside.filter(path -> Files.exists(path.resolve(GroupRecord.FILE)))
                    .map(path -> String.valueOf(path.getFileName()))
                    .filter(name -> !own.contains(name))
                    .sorted()
                    .toList();
            if (!strays.isEmpty()) {
                call.console()
                        .warn("An earlier run left " + Words.count(strays.size(), "folder")
                                + " of groups that the data no longer have: " + Words.list(strays) + ".");
            }
        }
    }
}
