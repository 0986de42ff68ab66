package dev.lanewise.engine;

import dev.lanewise.ir.Type;
import org.jspecify.annotations.Nullable;

/** Uniform values spread over all lanes, for the loops that want arrays. Constants are spread once and found again. */
final class Splats {
    /** Each operand position has entries of its own, so that one instruction's operands never evict each other. */
    static final int POSITIONS = 4;

    private static final int ENTRIES = 32;

    private final int lanes;
    private final @Nullable Object[] arrays = new Object[Type.values().length * POSITIONS * ENTRIES];
    private final long[] held = new long[arrays.length];

    Splats(int lanes) {
        this.lanes = lanes;
    }

    /** Returns an array of {@code bits} that must not be changed. {@code slot} says which scalar they came from. */
    Object of(Type type, int position, int slot, long bits) {
        int entry = (type.ordinal() * POSITIONS + position) * ENTRIES + slot % ENTRIES;
        Object array = arrays[entry];
        if (array == null) {
            array = Lanes.allocate(type, lanes);
            arrays[entry] = array;
        }
        if (held[entry] != bits) {
            Lanes.fill(type, array, lanes, bits);
            held[entry] = bits;
        }
        return array;
    }
}
