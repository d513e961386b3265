package org.posterra.process.outputs;

import org.posterra.core.json.Json;
import org.posterra.core.json.JsonObject;
import org.posterra.fitting.Fitter;
import org.posterra.process.call.Call;
import org.posterra.process.call.Port;
import org.posterra.process.inputs.Ports;

/** The output {@code summary}. */
public final class Summaries {
    private Summaries() {}

    public static Port<String> port(String description) {
        return Port.required("summary", String.class, description).file("json", Ports.JSON);
    }

    /** A summary's text, with the call's warnings and the time since {@code started} by the nanosecond clock. */
    public static String finish(JsonObject summary, Call call, long started) {
        return Json.write(summary.put("warnings", call.warnings()).put("seconds", Fitter.secondsSince(started)));
    }
}
