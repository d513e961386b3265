package org.posterra.formats.xml;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A small part of a document, as a tree. Attributes and children go by their local names. */
public record XmlElement(
        String namespace, String name, Map<String, String> attributes, List<XmlElement> children, String text) {
    public Optional<String> attribute(String key) {
        return Optional.ofNullable(attributes.get(key));
    }

    public List<XmlElement> all(String... names) {
        return children.stream()
                .filter(child -> List.of(names).contains(child.name))
                .toList();
    }

    public Optional<XmlElement> first(String... names) {
        return all(names).stream().findFirst();
    }
}
