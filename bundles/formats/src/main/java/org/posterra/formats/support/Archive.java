package org.posterra.formats.support;

import java.io.Closeable;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.posterra.core.InputException;
import org.posterra.core.Words;

/** A zip file whose members are read in place, never unpacked to disk, and never past their declared size. */
public final class Archive implements Closeable {
    private static final int MOST_MEMBERS = 10_000;
    private static final long MOST_BYTES = 1L << 30;

    private final Source source;
    private final ZipFile zip;

    public Archive(Source source) throws IOException {
        this.source = source;
        try {
            // Names flagged as UTF-8 are read so; this code page takes any other bytes.
            zip = new ZipFile(source.file().toFile(), StandardCharsets.ISO_8859_1);
        } catch (ZipException e) {
            InputException refusal = source.error(
                    "this is not a complete ." + source.extension() + " file, or it has a password. Save it again.");
            refusal.addSuppressed(e);
            throw refusal;
        }
        if (zip.size() > MOST_MEMBERS) {
            zip.close();
            throw source.error("the archive passes the limit of " + MOST_MEMBERS + " files.");
        }
    }

    public List<String> names() {
        return zip.stream().map(ZipEntry::getName).toList();
    }

    /** The member with this name in any letter case. */
    public Optional<InputStream> open(String name) throws IOException {
        Optional<? extends ZipEntry> entry = zip.stream()
                .filter(member -> member.getName().equalsIgnoreCase(name))
                .findFirst();
        if (entry.isEmpty()) {
            return Optional.empty();
        }
        if (entry.get().getSize() > MOST_BYTES) {
            throw source.error(Words.quote(name)
                    + " unzips to more than the limit of 1 GiB. Remove the attributes that are not needed.");
        }
        return Optional.of(new Checked(zip.getInputStream(entry.get()), entry.get()));
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }

    /** ZipFile checks neither the size nor the checksum of what it inflates. */
    private static final class Checked extends FilterInputStream {
        private final ZipEntry entry;
        private final CRC32 checksum = new CRC32();
        private long count;

        Checked(InputStream in, ZipEntry entry) {
            super(in);
            this.entry = entry;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
        }

        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            int read = in.read(buffer, offset, length);
            checksum.update(buffer, offset, Math.max(0, read));
            count += Math.max(0, read);
            if (count > entry.getSize() || (read < 0 && checksum.getValue() != entry.getCrc())) {
                throw new ZipException(entry.getName() + " is damaged");
            }
            return read;
        }
    }
}
