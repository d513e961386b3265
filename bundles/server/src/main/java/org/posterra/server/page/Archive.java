package org.posterra.server.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.core.json.Json;
import org.posterra.core.json.JsonObject;
import org.posterra.server.catalogue.Refusal;
import org.posterra.server.job.Jobs;

/** A zip of the server's own results and of short texts, each under its name. */
record Archive(Map<String, Path> files, Map<String, String> texts) {
    private static final int LONGEST_REQUEST = 1 << 20;
    /** At most one folder deep, and never out of the folder that it is unzipped in. */
    private static final Pattern NAME = Pattern.compile("(\\w[\\w-]*/)?[\\p{L}\\p{N}][^\\p{Cc}/\\\\:]{0,200}");

    /** From {@code {"files": {NAME: URL}, "texts": {NAME: TEXT}}}. */
    static Archive read(InputStream body, Pattern resultUrls, Jobs jobs) throws IOException {
        Archive archive = new Archive(new LinkedHashMap<>(), new LinkedHashMap<>());
        try {
            JsonObject request = Json.parse(new String(body.readNBytes(LONGEST_REQUEST), UTF_8));
            Set<Path> taken = new HashSet<>();
            for (String name : request.object("files").names()) {
                Matcher own = resultUrls.matcher(request.object("files").text(name));
                Path file = own.matches() ? jobs.output(jobs.find(own.group(1)), own.group(2)) : null;
                if (file == null || !taken.add(file)) {
                    throw new InputException(Words.quote(name) + " is not a result of this server, or is there twice");
                }
                archive.files.put(archive.checked(name), file);
            }
            for (String name : request.object("texts").names()) {
                archive.texts.put(archive.checked(name), request.object("texts").text(name));
            }
        } catch (InputException e) {
            throw Refusal.of(400, "The list of files to zip is wrong: " + e.getMessage() + ".");
        }
        return archive;
    }

    private String checked(String name) {
        if (!NAME.matcher(name).matches() || files.containsKey(name)) {
            throw new InputException(Words.quote(name) + " is not a plain, new name for a file");
        }
        return name;
    }

    void write(OutputStream out) throws IOException {
        try (ZipOutputStream zip = new ZipOutputStream(out)) {
            zip.setLevel(Deflater.BEST_SPEED);
            for (Map.Entry<String, Path> file : files.entrySet()) {
                zip.putNextEntry(new ZipEntry(file.getKey()));
                Files.copy(file.getValue(), zip);
            }
            for (Map.Entry<String, String> text : texts.entrySet()) {
                zip.putNextEntry(new ZipEntry(text.getKey()));
                zip.write(text.getValue().getBytes(UTF_8));
            }
        }
    }
}
