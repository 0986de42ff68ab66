package dev.lanewise.ir;

import dev.lanewise.memory.Storage;

/**
 * Something that accesses can name. A <i>handle</i> is an {@code I32}: the memory's index in its program, plus the
 * element of a descriptor array shifted left by {@link #ELEMENT_SHIFT}. A handle that names nothing is out of bounds.
 *
 * @param name the variable's name in the source; empty for one that lowering made up
 * @param size in bytes; for a buffer, the part before any runtime array
 * @param parameter whether a compiler made it to pass a function's parameter, whose name and origin it then has
 */
public record Memory(Space space, String name, Shape shape, int size, Origin origin, boolean parameter) {
    public static final int ELEMENT_SHIFT = 18;

    /** A handle that names nothing. */
    public static final int NULL = -1;

    public Memory(Space space, String name, Shape shape, int size, Origin origin) {
        this(space, name, shape, size, origin, false);
    }

    public static int indexOf(int handle) {
        return handle & ((1 << ELEMENT_SHIFT) - 1);
    }

    public static int elementOf(int handle) {
        return handle >>> ELEMENT_SHIFT;
    }

    /** Who owns the bytes. */
    public sealed interface Space {}

    /** A storage or uniform buffer. {@code count} is 1, a descriptor array's length, or 0 for a runtime array of them. */
    public record Buffer(int set, int binding, int count, boolean uniform, boolean readOnly) implements Space {}

    /** Constants that the program carries with it. Its handle is always a constant, and it is only loaded from. */
    public record Table(Storage contents) implements Space {
        /** Returns what a load from this index gives. */
        public Constant read(long index, Type type) {
            boolean inside = index >= 0 && 4 * index + type.width() <= contents.size();
            return new Constant(type, inside ? contents.get(4 * (int) index, type.width()) : 0);
        }
    }

    /** The spaces that need no description. */
    public enum Simple implements Space {
        PUSH_CONSTANT,
        /** Buffers reached by device address. A handle's element is the address's page. */
        DEVICE_ADDRESS,
        /** One copy per workgroup. Explicitly laid out blocks alias, so they are one memory. */
        WORKGROUP,
        /** One copy per workgroup, which the stage's driver fills or reads: a task payload or a mesh output. */
        WORKGROUP_INTERFACE,
        /**
         * One copy per invocation. Its handle is always a constant, and its accesses are 4 or 8 bytes wide.
         */
        PRIVATE,
        /** As {@link #PRIVATE}, but the stage's driver reads it afterwards, so it stays in memory. */
        OUTPUT
    }

    public boolean perInvocation() {
        return space == Simple.PRIVATE || space == Simple.OUTPUT;
    }

    public boolean perWorkgroup() {
        return space == Simple.WORKGROUP || space == Simple.WORKGROUP_INTERFACE;
    }
}
