package org.posterra.formats;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.posterra.core.InputException;

/** Gives each test a fresh {@link Folder}. */
abstract class InFolder {
    @TempDir
    Path path;

    Folder folder;

    @BeforeEach
    void makeFolder() {
        folder = new Folder(path);
    }

    static void assertRefused(ThrowingCallable call, String... words) {
        assertThatThrownBy(call).isInstanceOf(InputException.class).hasMessageContainingAll(words);
    }
}
