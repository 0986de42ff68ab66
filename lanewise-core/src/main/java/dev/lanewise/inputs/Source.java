package dev.lanewise.inputs;

import dev.lanewise.lower.Resource;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Something outside a shader's code that its values may depend on. Compared by identity.
 */
public final class Source {
    /** What a source is. */
    public enum Kind {
        /** One number at a fixed place in a block. */
        SCALAR,
        /** The contents of an array or an image. */
        CONTENTS,
        /** The length of an array, or the size of an image. */
        SIZE,
        GLOBAL_ID,
        WORKGROUP_ID,
        WORKGROUP_COUNT,
        /** A place in the workgroup or subgroup, or an input of a stage. */
        LOCAL_ID
    }

    /** Where a source's value may go. */
    public enum Use {
        INDEX,
        /** It decides where a write that is not atomic goes. */
        STORE_INDEX,
        BRANCH,
        LOOP_BOUND,
        DIVISOR,
        SHIFT,
        /** It is written to memory. */
        RESULT
    }

    final int number;
    final Set<Use> uses = EnumSet.noneOf(Use.class);
    final Set<Source> limits = new LinkedHashSet<>();
    final SortedSet<Long> cases = new TreeSet<>();
    final SortedSet<Long> bounds = new TreeSet<>();
    private final Kind kind;
    private final @Nullable Resource resource;
    private final int place;

    Source(int number, Kind kind, @Nullable Resource resource, int place) {
        this.number = number;
        this.kind = kind;
        this.resource = resource;
        this.place = place;
    }

    public Kind kind() {
        return kind;
    }

    /** Returns null for a built-in, and for memory that is reached through a pointer. */
    public @Nullable Resource resource() {
        return resource;
    }

    /** Returns a scalar's offset in bytes, or a built-in's axis. */
    public int place() {
        return place;
    }

    public boolean isUsedAs(Use use) {
        return uses.contains(use);
    }

    public boolean isUsed() {
        return !uses.isEmpty();
    }

    /** Returns the ids that something which depends on this is compared with, as {@code n} is in {@code i < n}. */
    public Set<Source> limits() {
        return Collections.unmodifiableSet(limits);
    }

    /** Returns the constants that it is tested for being equal to. */
    public SortedSet<Long> cases() {
        return Collections.unmodifiableSortedSet(cases);
    }

    /** Returns the constants that it is tested for being below or above. */
    public SortedSet<Long> bounds() {
        return Collections.unmodifiableSortedSet(bounds);
    }
}
