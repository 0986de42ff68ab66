package dev.lanewise.inputs;

import dev.lanewise.lower.Lowered;
import dev.lanewise.lower.Resource;
import dev.lanewise.report.Location;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Which inputs a shader touches once its constants are folded, and what depends on each. It errs towards dependence. */
public final class InputFlow {
    /** What a shader may do with a resource. */
    public enum Access {
        READ,
        WRITE,
        /** An atomic or coherent access: the memory holds counters, flags or locks. */
        SYNCHRONIZE,
        /** Only its size is asked, or its handle is passed on. */
        QUERY
    }

    /** Which part of a line's work depends on a source. */
    public enum Role {
        /** Where it reads or writes, or which lane it reads. */
        ADDRESS,
        /** Whether it runs. */
        CONDITION,
        /** How often the loops round it repeat. */
        TRIP_COUNT,
        /** Where it reads or writes memory that another invocation may write. */
        CONTENDED_ADDRESS,
        /** Which invocations make those accesses. */
        CONTENDERS,
        /** Any of its values. */
        OPERAND
    }

    private final Propagation propagation;

    public InputFlow(Lowered shader) {
        this.propagation = new Propagation(shader);
    }

    /** Returns nothing for a resource that no run can reach. Null stands for memory behind pointers. */
    public Set<Access> accesses(@Nullable Resource resource) {
        return propagation.sources.accesses(resource);
    }

    /** Returns whether some access may go to any buffer, as through a pointer that is chosen at run time. */
    public boolean hasUnknownAccesses() {
        return !accesses(null).isEmpty();
    }

    public List<Source> sources() {
        return propagation.sources.all();
    }

    /** Returns the sources that a line depends on in one way. */
    public List<Source> at(Location line, Role role) {
        return propagation.sources.in(propagation.line(line, role));
    }

    /** Returns the sources of the lanes that shuffles read, and of the values that are taken from the first lane. */
    public List<Source> laneChoices() {
        return propagation.sources.in(propagation.laneChoices);
    }

    /** Returns the sources that decide whether a variable, or an element of one, is set before it is read. */
    public List<Source> initializations() {
        return propagation.sources.in(propagation.initializations);
    }

    /** Returns whether a line touches a buffer or image that is written, and so may meet another workgroup there. */
    public boolean contendsOnDevice(Location line) {
        return propagation.contendedOnDevice.contains(line);
    }

    /** Returns whether a line indexes an array, vector or matrix whose length is fixed. */
    public boolean indexesFixedArray(Location line) {
        return propagation.fixedIndices.contains(line);
    }
}
