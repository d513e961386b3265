package org.posterra.process.fit;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.model.Catalogue;
import org.posterra.model.formula.Expression;
import org.posterra.model.settings.Setting;
import org.posterra.process.call.Call;
import org.posterra.process.call.Port;
import org.posterra.process.inputs.Ports;

/** The options that families, estimators and term types declare, as inputs. One that several declare is one input. */
final class PluginInputs {
    private PluginInputs() {}

    private record Declared(String owner, Setting setting) {}

    static List<Port<?>> of(Catalogue installed) {
        return ports(Stream.concat(
                installed.families().stream().flatMap(family -> declared(family.name(), family, family.options())),
                installed.estimators().stream()
                        .flatMap(estimator -> declared(estimator.name(), estimator, estimator.options()))));
    }

    /** Those of terms, which stand for the settings of the same names when no formula is given. */
    static List<Port<?>> ofTerms(Catalogue installed) {
        return ports(installed.termTypes().stream()
                .flatMap(type -> Setting.declaredBy(type).stream().map(setting -> new Declared(type.name(), setting))));
    }

    private static List<Port<?>> ports(Stream<Declared> all) {
        Map<String, List<Declared>> byName =
                all.collect(Collectors.groupingBy(one -> one.setting.name(), LinkedHashMap::new, Collectors.toList()));
        return byName.values().stream().<Port<?>>map(PluginInputs::port).toList();
    }

    /** The settings that a call gives its terms.  */
    static Map<String, Expression> forTerms(Call call) {
        Map<String, Expression> given = new TreeMap<>();
        ofTerms(call.catalogue()).stream()
                .filter(call::has)
                .forEach(port -> given.put(
                        port.name(),
                        call.get(port) instanceof Number number
                                ? new Expression.Constant(number.doubleValue())
                                : new Expression.Name(call.get(port).toString())));
        return given;
    }

    /** Each term with those of the call's settings that its type declares. One that none declares is refused. */
    static List<Expression.Call> applyTo(List<Expression.Call> terms, Call call) {
        Map<String, Expression> given = forTerms(call);
        List<Expression.Call> applied = terms.stream()
                .map(term -> {
                    Map<String, Expression> settings = new HashMap<>(given);
                    settings.keySet()
                            .retainAll(Setting.declaredBy(call.catalogue().termType(term.function())).stream()
                                    .map(Setting::name)
                                    .toList());
                    settings.putAll(term.settings());
                    return new Expression.Call(term.function(), term.arguments(), settings);
                })
                .toList();
        for (String name : given.keySet()) {
            if (applied.stream().noneMatch(term -> term.settings().containsKey(name))) {
                throw new InputException("--" + Words.hyphenate(name) + " is not for "
                        + Words.list(terms.stream().map(Expression::text).toList())
                        + ", which is the model for these data. Leave it out, or give a --formula.");
            }
        }
        return applied;
    }

    /** The values that a call gives, with its seed. */
    static Map<String, String> given(Call call) {
        return Ports.join(of(call.catalogue()), List.of(Ports.SEED)).stream()
                .filter(call::has)
                .collect(Collectors.toMap(Port::name, port -> call.get(port).toString()));
    }

    /** A plug-in may list an option by its name alone, and then it has no help. */
    private static Stream<Declared> declared(String owner, Object plugIn, List<String> names) {
        return names.stream()
                .map(name -> new Declared(
                        owner,
                        Setting.declaredBy(plugIn).stream()
                                .filter(setting -> setting.name().equals(name))
                                .findFirst()
                                .orElseGet(() -> Setting.word(name, ""))));
    }

    private static Port<?> port(List<Declared> all) {
        List<Declared> described =
                all.stream().filter(one -> !one.setting.help().isEmpty()).toList();
        List<Setting> settings = (described.isEmpty() ? all : described)
                .stream().map(Declared::setting).toList();
        Setting first = settings.get(0);
        String owners = Words.list(all.stream().map(Declared::owner).toList());
        if (settings.stream().anyMatch(setting -> !setting.type().equals(first.type()))) {
            throw new InputException("The option name " + Words.quote(first.name()) + " is taken: " + owners
                    + " declare it, but not with one type. Remove the plug-in's jar, or rename its option.");
        }
        Port<?> port = Port.optional(
                first.name(), first.type(), described.isEmpty() ? "For " + owners + "." : help(described));
        if (settings.stream().noneMatch(setting -> setting.choices().isEmpty())) {
            port = port.options(settings.stream()
                    .flatMap(setting -> setting.choices().stream())
                    .distinct()
                    .toList());
        }
        List<String> defaults = settings.stream()
                .flatMap(setting -> setting.defaultText().stream())
                .distinct()
                .toList();
        if (!defaults.isEmpty()) {
            port = port.defaultText(defaults.size() == 1 ? defaults.get(0) : "each one's own");
        }
        return first.unit().isPresent() ? port.unit(first.unit().get()) : port;
    }

    private static String help(List<Declared> all) {
        return all.stream()
                .collect(Collectors.groupingBy(
                        one -> one.setting.help(),
                        LinkedHashMap::new,
                        Collectors.mapping(Declared::owner, Collectors.toList())))
                .entrySet()
                .stream()
                .map(entry -> "For " + Words.list(entry.getValue()) + ": " + entry.getKey())
                .collect(Collectors.joining(" "));
    }
}
