package org.posterra.server.order;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.regex.Pattern;
import org.posterra.server.catalogue.Refusal;
import org.posterra.server.catalogue.Slot;

/** Files that come inside a request, as text or Base64. */
public final class Inline {
    private static final int LONGEST_PATH = 4096;
    private static final Pattern DECLARATION = Pattern.compile("\\A[\\s\\uFEFF]*<\\?xml[^>]*\\?>");
    private static final Pattern PATH =
            Pattern.compile("(?i)([/~\\\\]|\\.\\.?[/\\\\]|[a-z][a-z0-9+.-]*:)[^\\n]*|[^\\n{<,;\\t]*\\.[a-z]{2,8}");

    /** How a TIFF, a zip and a GeoPackage start in Base64. A table's first line never looks like that. */
    private static final Pattern ENCODED_SIGNATURE =
            Pattern.compile("\\s*(SUk[qr]A|TU0AK|UEsDB|U1FMaXRl)[A-Za-z0-9+/]{24}");

    private Inline() {}

    /** Saves text as UTF-8, without an XML declaration, which may name the encoding that it once had. */
    public static Path save(String text, Path file) throws IOException {
        return Files.write(file, DECLARATION.matcher(text).replaceFirst("").getBytes(UTF_8));
    }

    /** The file that holds the bytes meant: {@code content} itself, or {@code spare}. */
    static Path decode(Slot input, Path content, String encoding, String mediaType, Path spare) throws IOException {
        boolean binaryType = mediaType.matches(
                "(?i)image/.*|application/(.*zip.*|.*geopackage.*|x-gpkg|octet-stream|.*spreadsheetml.*)");
        if (!encoding.equalsIgnoreCase("base64") && !binaryType && !isBareBase64(content)) {
            return content;
        }
        try {
            // The MIME decoder would pass over any other character in silence.
            byte[] letters = Files.readAllBytes(content);
            int kept = 0;
            for (byte letter : letters) {
                if (!Character.isWhitespace(letter)) {
                    letters[kept++] = letter;
                }
            }
            return Files.write(spare, Base64.getDecoder().decode(Arrays.copyOf(letters, kept)));
        } catch (IllegalArgumentException e) {
            throw Refusal.invalid(
                    input.name(), "The input " + input.name() + " is not valid Base64. Encode the file again.");
        }
    }

    /** OGC API's core lets binary content come as a plain string, with no word of its encoding. */
    private static boolean isBareBase64(Path content) throws IOException {
        try (InputStream in = Files.newInputStream(content)) {
            return ENCODED_SIGNATURE
                    .matcher(new String(in.readNBytes(LONGEST_PATH), ISO_8859_1))
                    .lookingAt();
        }
    }

    /** No path is ever opened. This only spares the client a puzzling complaint about the content. */
    static void refusePath(Slot input, Path content) throws IOException {
        if (Files.size(content) <= LONGEST_PATH
                && PATH.matcher(Files.readString(content, ISO_8859_1).strip()).matches()) {
            throw Refusal.invalid(
                    input.name(),
                    "The input " + input.name()
                            + " looks like a path or URL. The server reads none of its own files: send the file's content, or give the URL as a reference.");
        }
    }
}
