package dev.lanewise.check.undefined;

import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Origin;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the places where a program's undefined values arise. A value's shadow carries such a number, or 0 where it is
 * defined. A source that reads memory or another lane has a range of numbers, one for each word or lane.
 */
final class UndefinedOrigins {
    /** The numbers of values that come from other lanes start here. */
    static final int FROM_LANES = 1 << 30;

    enum Sort {
        VARIABLE,
        MEMORY,
        TEXEL,
        HELPER_LOAD,
        /** Another check has marked it. */
        MARKED,
        LANE,
        HELPER_LANE,
        HELPER_ATOMIC,
        DERIVATIVE
    }

    /**
     * Where undefined values arise.
     *
     * @param name of the variable or the operation
     * @param span how many words or lanes it tells apart; {@code base + span} stands for all others
     */
    record Source(
            Sort sort, String name, Origin origin, @Nullable Memory memory, int base, int span) {}

    /** An output, with the memories that hold each word's number plus one, and the store that wrote it. */
    record Output(int numbers, int stores) {}

    /** A place that writes a memory; an {@code update} builds on what it finds there. */
    record Write(Origin origin, boolean update) {}

    private final IdentityHashMap<Memory, Set<Write>> writes = new IdentityHashMap<>();
    private final TreeMap<Integer, Source> sources = new TreeMap<>();
    private final Map<Integer, UndefinedResult> reasons = new HashMap<>();
    private final Map<Integer, Output> outputs = new HashMap<>();
    private final List<Origin> stores = new ArrayList<>();
    private int nextLocal = 1;
    private int nextFromLanes = FROM_LANES;

    Source add(Sort sort, String name, Origin origin, int span) {
        return add(sort, name, origin, null, span);
    }

    /** Adds a variable that has become a value, and returns its number. {@code parameter} is it, if it passed one. */
    int addVariable(String cause, Origin origin, @Nullable Memory parameter) {
        return add(Sort.VARIABLE, cause, origin, parameter, 0).base();
    }

    /** Adds a load. Once half the numbers are gone, loads no longer tell words apart. */
    Source add(Memory memory, Origin origin) {
        return add(
                Sort.MEMORY, memory.name(), origin, memory, nextLocal < FROM_LANES / 2 ? (memory.size() + 3) / 4 : 0);
    }

    private Source add(Sort sort, String name, Origin origin, @Nullable Memory memory, int span) {
        boolean local = sort == Sort.VARIABLE
                || sort == Sort.MEMORY
                || sort == Sort.TEXEL
                || sort == Sort.HELPER_LOAD
                || sort == Sort.MARKED;
        Source source = new Source(sort, name, origin, memory, local ? nextLocal : nextFromLanes, span);
        if (local) {
            nextLocal += span + 1;
        } else {
            nextFromLanes += span + 1;
        }
        sources.put(source.base(), source);
        return source;
    }

    /** Adds a result that another check has marked, and returns its number. */
    int add(UndefinedResult reason, Origin origin) {
        int number = add(Sort.MARKED, "", origin, 0).base();
        reasons.put(number, reason);
        return number;
    }

    UndefinedResult reason(int number) {
        return Objects.requireNonNull(reasons.get(number));
    }

    Source source(int number) {
        return sources.floorEntry(number).getValue();
    }

    void addWrite(Memory memory, Origin origin, boolean update) {
        writes.computeIfAbsent(memory, _ -> new LinkedHashSet<>()).add(new Write(origin, update));
    }

    /** Returns a memory's first store and first update, which is where a missing initialisation shows in the source. */
    List<Write> firstWrites(Memory memory) {
        Set<Boolean> sorts = new HashSet<>();
        return writes.getOrDefault(memory, Set.of()).stream()
                .filter(write -> sorts.add(write.update()))
                .toList();
    }

    void addOutput(int memory, Output output) {
        outputs.put(memory, output);
    }

    @Nullable
    Output output(int memory) {
        return outputs.get(memory);
    }

    /** Numbers a store to an output. */
    int addStore(Origin origin) {
        stores.add(origin);
        return stores.size() - 1;
    }

    Origin store(int number) {
        return stores.get(number);
    }
}
