package dev.lanewise.check;

import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Origin;
import dev.lanewise.report.Finding;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A finding of the checks, with what is known of its first occurrence.
 *
 * @param origins the instruction of the finding, and then those of its related places in their order, as far as known
 * @param binding of the buffer or image that it is about, if any
 */
public record Fault(
        Finding finding,
        List<Participant> participants,
        List<Origin> origins,
        @Nullable Binding binding) {
    /** Where a buffer or an image is bound. {@code element} counts in a descriptor array. */
    public record Binding(int set, int binding, int element) {
        /** Returns the binding of the memory that a handle names, or null unless it is a bound buffer. */
        public static @Nullable Binding of(@Nullable Memory memory, int handle) {
            return memory != null && memory.space() instanceof Memory.Buffer buffer
                    ? new Binding(buffer.set(), buffer.binding(), Memory.elementOf(handle))
                    : null;
        }

        @Override
        public String toString() {
            return "set " + set + ", binding " + binding + (element == 0 ? "" : ", element " + element);
        }
    }

    /**
     * One invocation's part in a fault.
     *
     * @param role a word or two for a legend, such as "writes" or "waits"
     * @param description as in "invocation (3,0,0) of workgroup (1,0,0)"
     * @param workgroup its place in the grid, X varying fastest; 0 in a stage without workgroups
     * @param localIndex its {@code LocalInvocationIndex}; -1 in a stage without workgroups
     */
    public record Participant(String role, String description, long workgroup, int localIndex) {}

    public Fault(Finding finding, List<Participant> participants) {
        this(finding, participants, List.of(), null);
    }

    public Fault withFinding(Finding changed) {
        return new Fault(changed, participants, origins, binding);
    }

    /** Names the finding's own instruction. Without this it is the place of its {@link Cause}. Call it first. */
    public Fault at(Origin origin) {
        return new Fault(finding, participants, List.of(origin), binding);
    }

    /** Adds a related place, after {@link #at}. */
    public Fault withRelated(Origin origin, String message) {
        List<Origin> more = new ArrayList<>(origins);
        more.add(origin);
        return new Fault(finding.withRelated(origin.location(), message), participants, List.copyOf(more), binding);
    }

    public Fault withBinding(@Nullable Binding bound) {
        return new Fault(finding, participants, origins, bound);
    }
}
