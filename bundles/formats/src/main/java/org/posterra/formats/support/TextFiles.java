package org.posterra.formats.support;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.channels.ReadableByteChannel;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.file.Files;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.formats.common.ReadOption;

/** Decodes text strictly. A code page is never guessed, since a wrong one garbles names without any sign. */
public final class TextFiles {
    private static final char BYTE_ORDER_MARK = '\uFEFF';
    private static final int BUFFER = 1 << 16;
    // Patterns over the first four bytes in hex: byte-order marks, then the zero bytes of unmarked UTF-16.
    private static final List<Map.Entry<String, Charset>> SIGNATURES = List.of(
            Map.entry("efbbbf.*", UTF_8),
            Map.entry("fffe0000", Charset.forName("UTF-32LE")),
            Map.entry("0000feff", Charset.forName("UTF-32BE")),
            Map.entry("fffe.*|..00..00", UTF_16LE),
            Map.entry("feff.*|00..00..", UTF_16BE));
    private static final String ZIP_OR_WORKBOOK = "504b0304|d0cf11e0";

    private TextFiles() {}

    /** The character set that the file marks, else the one in {@link ReadOption#ENCODING}, else UTF-8. */
    public static Charset charsetOf(Source source) throws IOException {
        String start;
        try (InputStream in = Files.newInputStream(source.file())) {
            start = HexFormat.of().formatHex(in.readNBytes(4));
        }
        if (start.matches(ZIP_OR_WORKBOOK)) {
            throw source.error("this is a zip archive or a workbook, not text. Save it as CSV or GeoJSON.");
        }
        Charset stated =
                source.option(ReadOption.ENCODING).map(TextFiles::named).orElse(UTF_8);
        Optional<Charset> marked = SIGNATURES.stream()
                .filter(signature -> start.matches(signature.getKey()))
                .map(Map.Entry::getValue)
                .findFirst();
        Charset charset = marked.orElse(stated);
        OptionalLong bad = firstUndecodableLine(source, charset);
        if (bad.isPresent()) {
            String remedy = marked.isPresent()
                    ? "The file is damaged or mixes character sets; save it again as UTF-8."
                    : "Name its character set with --encoding (such as windows-1252 for Western European,"
                            + " windows-1256 for Persian and Arabic, or GBK), or save it as UTF-8.";
            throw source.error(bad.getAsLong(), "the text is not valid " + charset.name() + ". " + remedy);
        }
        return charset;
    }

    /** For formats defined as UTF-8, which an option meant for a table in the same call must not garble. */
    public static Charset charsetPreferringUtf8(Source source) throws IOException {
        boolean optionIsNeedless = source.option(ReadOption.ENCODING).isPresent()
                && firstUndecodableLine(source, UTF_8).isEmpty();
        return charsetOf(optionIsNeedless ? new Source(source.file(), Map.of(), source.warnings()) : source);
    }

    /** The text after any byte-order mark. */
    public static Reader open(Source source, Charset charset) throws IOException {
        BufferedReader reader = Files.newBufferedReader(source.file(), charset);
        try {
            reader.mark(1);
            if (reader.read() != BYTE_ORDER_MARK) {
                reader.reset();
            }
            return reader;
        } catch (IOException e) {
            reader.close();
            throw e;
        }
    }

    public static String readUtf8(Source source) throws IOException {
        try {
            String text = Files.readString(source.file());
            return text.startsWith(String.valueOf(BYTE_ORDER_MARK)) ? text.substring(1) : text;
        } catch (CharacterCodingException e) {
            throw source.error("the file is not UTF-8 text. Is it the right file?");
        }
    }

    public static Charset named(String name) {
        try {
            return Charset.forName(name.strip());
        } catch (IllegalArgumentException e) {
            throw new InputException(
                    "--encoding " + Words.quote(name) + " is not a known character set."
                            + Words.suggestion(name, Charset.availableCharsets().keySet()),
                    e);
        }
    }

    /** A reader would fail a whole buffer at a time, and so could not name the line. */
    private static OptionalLong firstUndecodableLine(Source source, Charset charset) throws IOException {
        CharsetDecoder decoder = charset.newDecoder();
        ByteBuffer bytes = ByteBuffer.allocate(BUFFER);
        char[] text = new char[BUFFER * (int) Math.ceil(decoder.maxCharsPerByte())];
        long line = 1;
        char previous = 0;
        try (ReadableByteChannel channel = Files.newByteChannel(source.file())) {
            for (boolean end = false; !end; bytes.compact()) {
                end = channel.read(bytes) < 0;
                CharBuffer decoded = CharBuffer.wrap(text);
                CoderResult result = decoder.decode(bytes.flip(), decoded, end);
                for (int i = 0; i < decoded.position(); i++) {
                    line += text[i] == '\r' || (text[i] == '\n' && previous != '\r') ? 1 : 0;
                    previous = text[i];
                }
                if (result.isError()) {
                    return OptionalLong.of(line);
                }
            }
        }
        return OptionalLong.empty();
    }
}
