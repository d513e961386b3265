package org.posterra.server;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.formats.Formats;
import org.posterra.formats.common.Literals;
import org.posterra.server.job.AllowList;
import org.posterra.server.job.Limits;
import org.posterra.server.page.BaseMap;

/** The operator's settings, each checked when it is read. */
record Settings(Map<Setting, List<String>> given, Map<String, String> environment) {
    private static final int SHORTEST_TOKEN = 16;
    private static final int MIB = 20;

    static Settings ofArguments(List<String> words, Map<String, String> environment) {
        List<String> flags = Arrays.stream(Setting.values()).map(Setting::flag).toList();
        Map<Setting, List<String>> given = new EnumMap<>(Setting.class);
        for (Deque<String> rest = new ArrayDeque<>(words); !rest.isEmpty(); ) {
            String[] pair = rest.pop().split("=", 2);
            if (!flags.contains(pair[0])) {
                throw new InputException("serve has no option " + Words.quote(pair[0]) + "."
                        + Words.suggestion(pair[0], flags) + " See posterra serve --help.");
            }
            Setting setting = List.of(Setting.values()).get(flags.indexOf(pair[0]));
            String value = pair.length > 1
                    ? pair[1]
                    : rest.isEmpty() || rest.getFirst().startsWith("--") ? "" : rest.pop();
            if (value.isBlank()) {
                throw new InputException(
                        setting.flag() + " needs a value: " + setting.flag() + " " + setting.placeholder + ".");
            }
            if (setting != Setting.ALLOW && given.containsKey(setting)) {
                throw new InputException(setting.flag() + " is given twice. Keep one.");
            }
            given.computeIfAbsent(setting, key -> new ArrayList<>()).add(value);
        }
        return new Settings(given, environment);
    }

    /** The URLs to allow are separated by spaces. */
    static Settings ofConfiguration(Map<String, Object> properties) {
        Map<Setting, List<String>> given = new EnumMap<>(Setting.class);
        for (Setting setting : Setting.values()) {
            String value = Objects.toString(properties.get(setting.key()), "").strip();
            if (!value.isEmpty()) {
                given.put(setting, setting == Setting.ALLOW ? List.of(value.split("\\s+", -1)) : List.of(value));
            }
        }
        return new Settings(given, System.getenv());
    }

    static String help() {
        return Arrays.stream(Setting.values())
                .map(setting -> String.format(
                        Locale.ROOT,
                        "  %-23s %s%s",
                        setting.flag() + " " + setting.placeholder,
                        setting.description,
                        setting.byDefault.isEmpty() ? "" : " Default: " + setting.byDefault + "."))
                .collect(Collectors.joining(
                        "\n",
                        "Serves the processes: WPS at /wps, OGC API at /processes, and a page at /.\n\nUsage: posterra serve [OPTIONS]\n\n",
                        ""));
    }

    Path dataFolder() {
        return Literals.path(Setting.DATA_DIR.flag(), text(Setting.DATA_DIR));
    }

    AllowList allowList() {
        return AllowList.of(given.getOrDefault(Setting.ALLOW, List.of()));
    }

    Limits limits() {
        return new Limits(
                whole(Setting.WORKERS, 1, 256),
                whole(Setting.QUEUE, 0, 1000),
                (long) whole(Setting.MAX_REQUEST, 1, 1024) << MIB,
                Duration.ofSeconds(whole(Setting.MAX_SECONDS, 1, Integer.MAX_VALUE)),
                Duration.ofHours(whole(Setting.KEEP_HOURS, 1, 1_000_000)),
                given.containsKey(Setting.MAX_DISK)
                        ? (long) whole(Setting.MAX_DISK, 1, Integer.MAX_VALUE) << MIB
                        : Long.MAX_VALUE);
    }

    BaseMap baseMap() {
        return new BaseMap(text(Setting.BASE_MAP), text(Setting.BASE_MAP_CREDIT));
    }

    int mostCells() {
        return whole(Setting.MAX_CELLS, 1, 100_000_000);
    }

    long jobMebibytes() {
        return given.containsKey(Setting.JOB_MEMORY)
                ? whole(Setting.JOB_MEMORY, 64, Integer.MAX_VALUE)
                : Math.max(64, (Runtime.getRuntime().maxMemory() >> MIB) / limits().workers());
    }

    InetSocketAddress address() {
        InetSocketAddress address = new InetSocketAddress(text(Setting.HOST), whole(Setting.PORT, 0, 65_535));
        if (address.isUnresolved()) {
            throw new InputException(
                    "--host takes an address of this machine, not " + Words.quote(text(Setting.HOST)) + ".");
        }
        if (!address.getAddress().isLoopbackAddress()) {
            requireToken("Listening on " + text(Setting.HOST));
        }
        return address;
    }

    Optional<String> publicUrl() {
        String url = text(Setting.PUBLIC_URL);
        if (url.isEmpty()) {
            return Optional.empty();
        }
        if (!url.matches("https?://[\\w.:\\[\\]-]+(/[\\w.~%/-]*)?")) {
            throw new InputException("--public-url takes an address such as https://maps.example.org/posterra, not "
                    + Words.quote(url) + ".");
        }
        requireToken("A --public-url");
        return Optional.of(url.replaceFirst("/+$", ""));
    }

    Optional<String> token() {
        Optional<String> token = given.containsKey(Setting.TOKEN_FILE)
                ? Optional.of(Formats.readText(Literals.path(Setting.TOKEN_FILE.flag(), text(Setting.TOKEN_FILE))))
                : Optional.ofNullable(environment.get("POSTERRA_TOKEN"));
        if (token.isPresent() && !token.get().strip().matches("[!-~]{" + SHORTEST_TOKEN + ",}")) {
            throw new InputException("The token must be at least " + SHORTEST_TOKEN
                    + " ASCII characters with no space. 'openssl rand -hex 24' makes one.");
        }
        return token.map(String::strip);
    }

    private void requireToken(String what) {
        if (token().isEmpty()) {
            throw new InputException(what
                    + " lets other machines in, so it needs a bearer token. Give --token-file, or set POSTERRA_TOKEN.");
        }
    }

    private int whole(Setting setting, int least, int most) {
        long value = Literals.whole(setting.flag(), text(setting), Long.SIZE);
        if (value < least || value > most) {
            throw new InputException(
                    setting.flag() + " is " + value + "; it must be from " + least + " to " + most + ".");
        }
        return (int) value;
    }

    private String text(Setting setting) {
        return given.getOrDefault(setting, List.of(setting.byDefault)).get(0);
    }
}
