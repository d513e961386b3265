package org.posterra.server.catalogue;

import java.util.Collection;
import java.util.List;
import org.geotools.process.ProcessFactory;
import org.posterra.core.Words;

/** The processes of the factories that are installed at this moment. */
public record Offerings(Collection<ProcessFactory> factories) {
    private static final String NAMESPACE = "posterra";

    public List<Offering> all() {
        return factories.stream()
                .flatMap(factory -> factory.getNames().stream()
                        .filter(name -> NAMESPACE.equals(name.getNamespaceURI()))
                        .map(name -> Offering.of(factory, name)))
                .toList();
    }

    /** Whether a process is the page's own, which is not listed. */
    public static boolean isForPage(String id) {
        return id.equals(Attributes.OFFERING.id());
    }

    /** By id, or by the name of its command. */
    public Offering find(String id) {
        if (isForPage(id)) {
            return Attributes.OFFERING;
        }
        List<Offering> all = all();
        List<String> ids = all.stream().map(Offering::id).toList();
        return all.stream()
                .filter(offering -> offering.id().equalsIgnoreCase(id)
                        || offering.id().equalsIgnoreCase(NAMESPACE + ":" + id.replace("-", "")))
                .findFirst()
                .orElseThrow(() -> new Refusal(
                        404,
                        "InvalidParameterValue",
                        "Identifier",
                        "There is no process " + Words.quote(id) + "." + Words.suggestion(id, ids) + " There are: "
                                + Words.list(ids) + "."));
    }
}
