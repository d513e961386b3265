package org.posterra.architecture;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaModifier;
import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.model.JApiClass;
import japicmp.model.JApiCompatibility;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import javassist.bytecode.AccessFlag;
import javassist.bytecode.AnnotationsAttribute;
import javassist.bytecode.ClassFile;
import javassist.bytecode.MethodInfo;

/**
 * The public API as a jar of classes with no code: the public types of the packages that are exported without {@code
 * x-internal}, less whatever is marked {@code Internal} or names a type that is not itself in the API.
 */
final class ApiRecord {
    private static final String INTERNAL = "org.posterra.core.Internal";
    private static final String EXPORT = "org.osgi.annotation.bundle.Export";
    private static final Pattern OUR_TYPE = Pattern.compile("org/posterra/[\\w/$]+");
    private static final int VISIBLE = AccessFlag.PUBLIC | AccessFlag.PROTECTED;

    private ApiRecord() {}

    static List<ClassFile> current() throws IOException {
        Set<String> names = Bundles.CLASSES.stream()
                .filter(ApiRecord::isApi)
                .map(type -> type.getName().replace('.', '/'))
                .collect(Collectors.toSet());
        List<ClassFile> classes = new ArrayList<>();
        for (String name : names) {
            try (InputStream bytes = ApiRecord.class.getResourceAsStream("/" + name + ".class")) {
                ClassFile type = new ClassFile(new DataInputStream(bytes));
                type.getFields().removeIf(field -> (field.getAccessFlags() & VISIBLE) == 0);
                type.getMethods().removeIf(method -> !isApi(method, names));
                type.getMethods().forEach(MethodInfo::removeCodeAttribute);
                type.getAttributes().removeIf(attribute -> attribute.getName().equals("BootstrapMethods"));
                type.compact();
                classes.add(type);
            }
        }
        classes.sort(Comparator.comparing(ClassFile::getName));
        return classes;
    }

    private static boolean isApi(JavaClass type) {
        return type.getModifiers().contains(JavaModifier.PUBLIC)
                && !type.isAnnotatedWith(INTERNAL)
                && type.getEnclosingClass().map(ApiRecord::isApi).orElse(true)
                && type.getPackage()
                        .tryGetAnnotationOfType(EXPORT)
                        .filter(export -> !export.hasExplicitlyDeclaredProperty("attribute"))
                        .isPresent();
    }

    private static boolean isApi(MethodInfo method, Set<String> names) {
        return (method.getAccessFlags() & VISIBLE) != 0
                && !(method.getAttribute(AnnotationsAttribute.invisibleTag) instanceof AnnotationsAttribute marks
                        && marks.getAnnotation(INTERNAL) != null)
                && OUR_TYPE.matcher(method.getDescriptor()).results().allMatch(type -> names.contains(type.group()));
    }

    static Path write(List<ClassFile> classes, Path jar) throws IOException {
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(jar))) {
            for (ClassFile type : classes) {
                ByteArrayOutputStream bytes = new ByteArrayOutputStream();
                type.write(new DataOutputStream(bytes));
                ZipEntry entry = new ZipEntry(type.getName().replace('.', '/') + ".class");
                entry.setTimeLocal(LocalDateTime.of(2000, 1, 1, 0, 0));
                zip.putNextEntry(entry);
                bytes.writeTo(zip);
            }
        }
        return jar;
    }

    /** What a program or a plug-in written against the earlier jar would trip over, compiled or as source. */
    static List<String> breaks(Path earlier, Path later) {
        JarArchiveComparatorOptions options = new JarArchiveComparatorOptions();
        options.getIgnoreMissingClasses().setIgnoreAllMissingClasses(true);
        List<JApiClass> classes = new JarArchiveComparator(options)
                .compare(new JApiCmpArchive(earlier.toFile(), "recorded"), new JApiCmpArchive(later.toFile(), "built"));
        return classes.stream()
                .filter(ApiRecord::isBroken)
                .map(type -> type.getFullyQualifiedName() + " " + type.getCompatibilityChanges() + " "
                        + Stream.of(type.getMethods(), type.getConstructors(), type.getFields())
                                .flatMap(List::stream)
                                .filter(member -> isBroken((JApiCompatibility) member))
                                .toList())
                .toList();
    }

    private static boolean isBroken(JApiCompatibility part) {
        return !part.isBinaryCompatible() || !part.isSourceCompatible();
    }
}
