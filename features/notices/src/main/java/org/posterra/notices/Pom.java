package org.posterra.notices;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;

/** What a library's POM says, with what it inherits from those of its parents that are in a local repository. */
record Pom(Element project, Optional<Pom> parent) {
    static Pom read(Path file, Path repository) {
        try {
            return parse(Files.readAllBytes(file), repository);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static Pom parse(byte[] xml, Path repository) {
        try {
            Element project = DocumentBuilderFactory.newDefaultInstance()
                    .newDocumentBuilder()
                    .parse(new ByteArrayInputStream(xml))
                    .getDocumentElement();
            return new Pom(
                    project,
                    children(project, "parent")
                            .findFirst()
                            .map(parent -> fileOf(parent, repository))
                            .filter(Files::exists)
                            .map(file -> read(file, repository)));
        } catch (IOException | ParserConfigurationException | SAXException e) {
            throw new IllegalArgumentException("A POM cannot be read", e);
        }
    }

    private static Path fileOf(Element parent, Path repository) {
        String artifact = text(parent, "artifactId");
        String version = text(parent, "version");
        return repository.resolve(Path.of(
                text(parent, "groupId").replace('.', '/'), artifact, version, artifact + "-" + version + ".pom"));
    }

    String artifact() {
        return text(project, "artifactId");
    }

    /** group:artifact:version, without the -SNAPSHOT that some releases forgot in their embedded POM. */
    String coordinates() {
        return coordinate("groupId") + ":" + artifact() + ":"
                + coordinate("version").replace("-SNAPSHOT", "");
    }

    /** Each as its name and its address. */
    List<String> licences() {
        List<String> own = children(project, "licenses")
                .flatMap(licences -> children(licences, "license"))
                .map(licence -> (text(licence, "name") + " " + text(licence, "url")).strip())
                .toList();
        return own.isEmpty() ? parent.map(Pom::licences).orElse(own) : own;
    }

    /** The project's site, or "". */
    String home() {
        String own = text(project, "url");
        return own.isEmpty() || own.contains("${") ? parent.map(Pom::home).orElse("") : own;
    }

    private String coordinate(String name) {
        String own = text(project, name);
        return own.isEmpty()
                ? children(project, "parent")
                        .map(given -> text(given, name))
                        .findFirst()
                        .orElse("")
                : own;
    }

    private static Stream<Element> children(Element element, String name) {
        NodeList nodes = element.getChildNodes();
        return IntStream.range(0, nodes.getLength())
                .mapToObj(nodes::item)
                .filter(node -> node.getNodeName().equals(name))
                .map(Element.class::cast);
    }

    private static String text(Element element, String name) {
        return children(element, name)
                .map(child -> child.getTextContent().replaceAll("\\s+", " ").strip())
                .findFirst()
                .orElse("");
    }
}
