package org.posterra.cli;

import java.io.PrintWriter;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** All that a call prints: results on one stream; warnings, errors and progress on the other. For any thread. */
final class Console implements Messages {
    // Escape sequences and direction overrides from a user's file could repaint or disguise what the terminal shows.
    private static final Pattern UNSAFE = Pattern.compile("[\\p{Cc}\\u202A-\\u202E\\u2066-\\u2069&&[^\\n]]");
    private static final String CLEAR_LINE = "\r\u001B[K";
    private static final int BAR_WIDTH = 20;
    // A line that wrapped could not be drawn over.
    private static final int LONGEST_TASK = 48;

    private final PrintWriter out;
    private final PrintWriter err;
    private final boolean terminal;
    private final boolean progressLines;
    private String bar = "";
    private String lastProgressLine = "";

    Console(PrintWriter out, PrintWriter err, boolean terminal, Map<String, String> environment) {
        this.out = out;
        this.err = err;
        this.terminal = terminal;
        // For a program that runs a command and draws its own bar.
        this.progressLines = "lines".equals(environment.get("POSTERRA_PROGRESS"));
    }

    /** Java cannot tell whether standard error is a terminal, so the launch script says so in a property. */
    static Console of(PrintWriter out, PrintWriter err) {
        return new Console(out, err, Boolean.getBoolean("posterra.terminal"), System.getenv());
    }

    synchronized void print(String text) {
        line(out, text);
    }

    @Override
    public synchronized void warn(String text) {
        line(err, "warning: " + text);
    }

    synchronized void error(String text) {
        line(err, "error: " + text);
    }

    @Override
    public synchronized void progress(float percent, String task) {
        int done = Math.max(0, Math.min(100, (int) percent));
        if (progressLines) {
            String next = "progress: " + done + " " + task.replace('\n', ' ');
            if (!next.equals(lastProgressLine)) {
                lastProgressLine = next;
                line(err, next);
            }
        } else if (terminal) {
            drawBar(done, task);
        }
    }

    private void drawBar(int done, String task) {
        String filled = "#".repeat(done * BAR_WIDTH / 100);
        String label = safe(task).replace('\n', ' ');
        String next =
                String.format(Locale.ROOT, "[%-" + BAR_WIDTH + "s] %3d%% %." + LONGEST_TASK + "s", filled, done, label);
        if (!next.equals(bar)) {
            bar = next;
            err.print(CLEAR_LINE + bar);
            err.flush();
        }
    }

    private void line(PrintWriter stream, String text) {
        if (!bar.isEmpty()) {
            bar = "";
            err.print(CLEAR_LINE);
            err.flush();
        }
        safe(text.replace("\r\n", "\n")).lines().forEach(stream::println);
        stream.flush();
    }

    private static String safe(String text) {
        return UNSAFE.matcher(text).replaceAll("?");
    }
}
