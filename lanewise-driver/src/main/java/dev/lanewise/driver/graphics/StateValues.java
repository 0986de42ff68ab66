package dev.lanewise.driver.graphics;

import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A value, or none, for each {@link StateKey}. */
final class StateValues {
    private final @Nullable Object[] values = new Object[StateKey.count()];

    <T> void set(StateKey<T> key, T value) {
        values[key.index()] = value;
    }

    /** Sets the keys from {@code first} on, which must be enough. */
    <T> void setAll(List<StateKey<T>> keys, int first, List<T> given) {
        for (int n = 0; n < given.size(); n++) {
            set(keys.get(first + n), given.get(n));
        }
    }

    @SuppressWarnings("unchecked") // Only set puts a value under a key.
    <T> @Nullable T get(StateKey<T> key) {
        return (T) values[key.index()];
    }

    /** Forgets the values of all other keys. */
    void retain(BitSet keys) {
        for (int index = keys.nextClearBit(0); index < values.length; index = keys.nextClearBit(index + 1)) {
            values[index] = null;
        }
    }
}
