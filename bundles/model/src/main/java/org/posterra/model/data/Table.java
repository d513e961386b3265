package org.posterra.model.data;

import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.posterra.core.InputException;
import org.posterra.core.Internal;
import org.posterra.core.Words;
import org.posterra.space.Sites;

/** Rows of named attributes, each with a feature id for messages and, usually, a place. Immutable. */
public final class Table {
    private final int rows;
    private final IntFunction<String> ids;
    private final Map<String, Supplier<Column>> columns;
    private final Optional<Sites> sites;
    private final Optional<IntUnaryOperator> areas;
    private final boolean onGlobe;
    private final Optional<Support> support;
    private final Map<String, Column> loaded = new ConcurrentHashMap<>();

    /** Columns are made when first asked for, since a model uses few of a layer's attributes. */
    public Table(int rows, IntFunction<String> ids, Map<String, Supplier<Column>> columns, Optional<Sites> sites) {
        this(rows, ids, columns, sites, Optional.empty(), false, Optional.empty());
    }

    private Table(
            int rows,
            IntFunction<String> ids,
            Map<String, Supplier<Column>> columns,
            Optional<Sites> sites,
            Optional<IntUnaryOperator> areas,
            boolean onGlobe,
            Optional<Support> support) {
        this.support = support;
        this.onGlobe = onGlobe;
        this.areas = areas;
        this.rows = rows;
        this.ids = ids;
        this.columns = new LinkedHashMap<>(columns);
        this.sites = sites;
    }

    /** A table with no attributes yet, whose features are numbered from 1. */
    public static Table at(Sites sites) {
        return new Table(sites.size(), row -> Integer.toString(row + 1), Map.of(), Optional.of(sites));
    }

    /** This table with one more column, or with that column replaced. */
    public Table with(String name, Column column) {
        Map<String, Supplier<Column>> wider = new LinkedHashMap<>(columns);
        wider.put(name, () -> column);
        return new Table(rows, ids, wider, sites, areas, onGlobe, support);
    }

    /** This table with each row assigned to one of a fit's {@link Areas}. */
    public Table inAreas(IntUnaryOperator area) {
        return new Table(rows, ids, columns, sites, Optional.of(area), onGlobe, support);
    }

    /** This table with its sites taken as places on the {@link Globe}. */
    @Internal
    public Table onGlobe() {
        return new Table(rows, ids, columns, sites, areas, true, support);
    }

    /** This table with each row made up of cells. */
    @Internal
    public Table over(Support cells) {
        return new Table(rows, ids, columns, sites, areas, onGlobe, Optional.of(cells));
    }

    @Internal
    public Optional<Support> support() {
        return support;
    }

    /** The rows that have the places and covariates: the cells if there are any, and otherwise its own. */
    @Internal
    public Table cells() {
        return support.map(Support::cells).orElse(this);
    }

    /** The same rows at other places. */
    @Internal
    public Table movedTo(Sites places) {
        return new Table(rows, ids, columns, Optional.of(places), areas, onGlobe, Optional.empty());
    }

    @Internal
    public boolean isOnGlobe() {
        return onGlobe;
    }

    /** This table with the attributes of another of the same length, except those that it has itself. */
    public Table beside(Table other) {
        Map<String, Supplier<Column>> wider = new LinkedHashMap<>(columns);
        other.columns.keySet().stream()
                .filter(name -> resolve(name).isEmpty())
                .forEach(name -> wider.put(name, () -> other.column(name)));
        return new Table(rows, ids, wider, sites, areas, onGlobe, support);
    }

    /** Each row's area, if the rows have been assigned to areas. */
    public Optional<IntUnaryOperator> areas() {
        return areas;
    }

    /** The given rows, in the given order. */
    public Table select(int[] kept) {
        Map<String, Supplier<Column>> selected = new LinkedHashMap<>();
        columns.keySet().forEach(name -> selected.put(name, () -> column(name).select(kept)));
        return new Table(
                kept.length,
                row -> ids.apply(kept[row]),
                selected,
                sites.map(all -> all.select(kept)),
                areas.map(area -> row -> area.applyAsInt(kept[row])),
                onGlobe,
                support.map(own -> own.select(kept)));
    }

    /** One row's attributes at each of several places. */
    public Table repeat(int row, Sites places) {
        int[] same = new int[places.size()];
        Arrays.fill(same, row);
        Table repeated = select(same);
        return new Table(same.length, repeated.ids, repeated.columns, Optional.of(places));
    }

    public int rows() {
        return rows;
    }

    public String id(int row) {
        return ids.apply(row);
    }

    /** The rows' places in the working frame. */
    public Sites sites() {
        return sites.orElseThrow(() -> new InputException("The layer has no coordinates. Give a layer with geometry,"
                + " or name the coordinate columns of a table with --x and --y."));
    }

    public boolean hasSites() {
        return sites.isPresent();
    }

    /** Whether it has all these attributes. */
    public boolean has(List<String> names) {
        return names.stream().allMatch(name -> resolve(name).isPresent());
    }

    /** The layer's own spelling of a name. Letter case and outer spaces matter only if they tell two names apart. */
    public Optional<String> resolve(String name) {
        return resolve(name, columns.keySet());
    }

    /** The same among any names. */
    public static Optional<String> resolve(String name, Collection<String> names) {
        if (names.contains(name)) {
            return Optional.of(name);
        }
        List<String> alike =
                names.stream().filter(known -> fold(known).equals(fold(name))).toList();
        return alike.size() == 1 ? Optional.of(alike.get(0)) : Optional.empty();
    }

    /** Arabic and Persian keyboards give different code points for the letters yeh and kaf. */
    private static String fold(String name) {
        return name.strip().toLowerCase(Locale.ROOT).replace('\u064a', '\u06cc').replace('\u0643', '\u06a9');
    }

    public Column column(String name) {
        String known = resolve(name)
                .orElseThrow(() -> new InputException("The layer has no attribute " + Words.quote(name) + "."
                        + Words.suggestion(name, columns.keySet()) + " Its attributes are: "
                        + Words.list(columns.keySet()) + "."));
        return loaded.computeIfAbsent(
                known, key -> Objects.requireNonNull(columns.get(key)).get());
    }

    /** An attribute as numbers, NaN where missing. Text that is not a number is refused. */
    public double[] numbers(String name) {
        Column column = column(name);
        double[] numbers = new double[rows];
        Arrays.setAll(numbers, column::number);
        refuseText(
                name,
                row -> Double.isNaN(numbers[row]) && !column.isMissing(row),
                "a number is needed. Correct the value. Leave it empty only if it is unknown, and not if it was withheld for being small or large.");
        return numbers;
    }

    /** Refuses the rows in which an attribute is not a number. Limits such as {@code <5} get a remedy of their own. */
    public void refuseText(String name, IntPredicate bad, String remedy) {
        Column column = column(name);
        IntFunction<String> fault =
                row -> "Attribute " + Words.quote(name) + " is " + Words.quote(String.valueOf(column.text(row)));
        refuse(row -> bad.test(row) && Censored.matches(String.valueOf(column.text(row))), fault, Censored.REMEDY);
        refuse(bad, fault, remedy);
    }

    /**
     * Throws {@link InputException} if any row is bad. The message reads: fault of the first such row, "in feature F and
     * N others;", remedy.
     */
    public void refuse(IntPredicate bad, IntFunction<String> fault, String remedy) {
        int[] found = IntStream.range(0, rows).filter(bad).toArray();
        if (found.length > 0) {
            throw new InputException(fault.apply(found[0]) + " in " + features(found) + "; " + remedy);
        }
    }

    /** "feature F and N others", for at least one row. */
    public String features(int[] found) {
        return Words.features(id(found[0]), found.length);
    }

    /** The names of its attributes. */
    public List<String> names() {
        return List.copyOf(columns.keySet());
    }
}
