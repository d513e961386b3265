package org.posterra.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.posterra.cli.geoserver.Rest;
import org.posterra.cli.geoserver.ResultLayer;
import org.posterra.cli.geoserver.Workspace;
import org.posterra.core.InputException;
import org.posterra.formats.Formats;
import org.posterra.formats.common.Literals;
import org.posterra.formats.ports.InputKind;

/** The command that sends a result folder to GeoServer. It is no process, so that no server ever offers it. */
record Publish(Console console, Map<String, String> environment) {
    static final String COMMAND = "publish";

    private static final String PASSWORD_VARIABLE = "GEOSERVER_PASSWORD";
    private static final String DEFAULT_USER = "admin";
    private static final Option FROM = Option.required("--from", "DIR", "The --out folder of an earlier command.");
    private static final Option URL =
            Option.required("--url", "URL", "GeoServer's address, such as http://localhost:8080/geoserver.");
    private static final Option WORKSPACE = Option.required("--workspace", "NAME", "The workspace for the layers.");
    private static final Option PREFIX =
            Option.optional("--prefix", "TEXT", "What each layer's name starts with, such as crashes_.", "nothing");
    private static final Option USER = Option.optional("--user", "NAME", "Who logs in.", DEFAULT_USER);
    private static final Option PASSWORD_FILE = Option.optional(
            "--password-file",
            "FILE",
            "A file whose first line is the password.",
            "the environment variable " + PASSWORD_VARIABLE);
    private static final Option CREATE =
            Option.optional("--create-workspace", "", "Make the workspace if there is none.", "false");
    private static final Option REPLACE =
            Option.optional("--replace", "", "Replace the layers that an earlier publish made.", "false");
    private static final List<Option> OPTIONS =
            List.of(FROM, URL, WORKSPACE, PREFIX, USER, PASSWORD_FILE, CREATE, REPLACE);

    static String help() {
        return Help.of(
                COMMAND, "Sends the rasters and layers of a result folder to GeoServer, each with its style.", OPTIONS);
    }

    void run(List<String> words) throws IOException {
        Arguments arguments = Arguments.parse(COMMAND, OPTIONS, words);
        boolean create = isOn(CREATE, arguments);
        boolean replace = isOn(REPLACE, arguments);
        Rest rest = new Rest(
                arguments.one(URL.flag()).orElseThrow(),
                arguments.one(USER.flag()).orElse(DEFAULT_USER),
                password(arguments));
        Workspace workspace =
                new Workspace(rest, arguments.one(WORKSPACE.flag()).orElseThrow());
        Path folder = Literals.path(FROM.flag(), arguments.one(FROM.flag()).orElseThrow());
        List<ResultLayer> layers =
                ResultLayer.allIn(folder, arguments.one(PREFIX.flag()).orElse(""), console::warn);
        if (rest.exposesPassword()) {
            console.warn("The password travels unencrypted. Use an https:// address if GeoServer has one.");
        }
        workspace.open(create);
        workspace.checkRoomFor(layers, replace);
        for (int k = 0; k < layers.size(); k++) {
            ResultLayer layer = layers.get(k);
            console.progress(100f * k / layers.size(), "Sending " + layer.name());
            workspace.publish(layer, replace);
            console.print("published " + workspace.name() + ":" + layer.name());
        }
    }

    private boolean isOn(Option option, Arguments arguments) {
        String text = arguments.one(option.flag()).orElse("false");
        return InputKind.SWITCH.parse(option.flag(), text, console::warn).equals(true);
    }

    private String password(Arguments arguments) {
        Optional<Path> file =
                arguments.one(PASSWORD_FILE.flag()).map(text -> Literals.path(PASSWORD_FILE.flag(), text));
        String password = file.isPresent()
                ? Formats.readText(file.get()).lines().findFirst().orElse("")
                : environment.getOrDefault(PASSWORD_VARIABLE, "");
        if (password.isEmpty()) {
            throw new InputException(
                    COMMAND + " needs GeoServer's password. Put it on the first line of a file and give "
                            + PASSWORD_FILE.usage() + ", or set " + PASSWORD_VARIABLE + ".");
        }
        return password;
    }
}
