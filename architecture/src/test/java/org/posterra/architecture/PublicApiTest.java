package org.posterra.architecture;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import javassist.bytecode.AccessFlag;
import javassist.bytecode.ClassFile;
import javassist.bytecode.MethodInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PublicApiTest {
    private static final Path RECORD = Path.of("api.jar");

    /** At a release, target/api.jar becomes the record. */
    @Test
    void allThatWasRecordedStillHolds() throws IOException {
        assertThat(ApiRecord.breaks(RECORD, ApiRecord.write(ApiRecord.current(), Path.of("target/api.jar"))))
                .isEmpty();
    }

    @Test
    void aLostMethodAndANewAbstractOneAreBreaks(@TempDir Path folder) throws IOException {
        List<ClassFile> classes = ApiRecord.current();
        named(classes, "org.posterra.model.Fit")
                .getMethods()
                .removeIf(method -> method.getName().equals("summary"));
        ClassFile family = named(classes, "org.posterra.model.family.Family");
        MethodInfo added = new MethodInfo(family.getConstPool(), "added", "()V");
        added.setAccessFlags(AccessFlag.PUBLIC | AccessFlag.ABSTRACT);
        family.addMethod2(added);

        assertThat(String.join("\n", ApiRecord.breaks(RECORD, ApiRecord.write(classes, folder.resolve("broken.jar")))))
                .contains("org.posterra.model.Fit ", "summary", "org.posterra.model.family.Family ", "added");
    }

    private static ClassFile named(List<ClassFile> classes, String name) {
        return classes.stream()
                .filter(type -> type.getName().equals(name))
                .findFirst()
                .orElseThrow();
    }
}
