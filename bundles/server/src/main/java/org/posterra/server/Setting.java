package org.posterra.server;

import java.util.Locale;

/** What an operator can set: as a flag of {@code serve}, or under the same name in a framework's configuration. */
enum Setting {
    PORT("NUMBER", "8080", "The port; 0 takes any that is free."),
    HOST("ADDRESS", "127.0.0.1", "The address to listen on. Any but a loopback address needs a token."),
    DATA_DIR("DIR", "posterra-data", "The folder of the job store."),
    TOKEN_FILE("FILE", "", "Holds the bearer token that clients must show; or set POSTERRA_TOKEN."),
    PUBLIC_URL("URL", "", "The server's address behind a proxy, for its links. Needs a token."),
    ALLOW("URL", "", "Inputs may be fetched from URLs at or below this one. Repeatable."),
    WORKERS("NUMBER", "2", "How many jobs run at once."),
    QUEUE("NUMBER", "32", "How many more may wait."),
    MAX_REQUEST("MIB", "64", "The size of a request, and of all that a job fetches."),
    MAX_CELLS("NUMBER", "25000000", "The cells of a raster that a job makes."),
    MAX_SECONDS("NUMBER", "900", "The run time of a job."),
    JOB_MEMORY("MIB", "", "The heap of each worker. Default: Java's limit, shared among them."),
    KEEP_HOURS("NUMBER", "168", "How long results are kept."),
    MAX_DISK("MIB", "", "The size of the kept results at which new jobs are refused. Default: none."),
    BASE_MAP("URL", "", "Tiles for the page's background, with {z}, {x} and {y}. Default: none."),
    BASE_MAP_CREDIT("TEXT", "", "The credit that the tiles' owner asks for.");

    final String placeholder;
    final String byDefault;
    final String description;

    Setting(String placeholder, String byDefault, String description) {
        this.placeholder = placeholder;
        this.byDefault = byDefault;
        this.description = description;
    }

    String key() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    String flag() {
        return "--" + key();
    }
}
