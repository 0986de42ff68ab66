package dev.lanewise.check;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** What the checks keep for one batch, stage or checker: an object per class, made when it is first asked for. */
final class States {
    private final Map<Class<?>, Object> byClass = new LinkedHashMap<>();

    /** {@code fresh} may ask for other states. */
    synchronized <T> T get(Class<T> kind, Supplier<T> fresh) {
        Object state = byClass.get(kind);
        if (state == null) {
            state = fresh.get();
            byClass.put(kind, state);
        }
        return kind.cast(state);
    }

    /** Returns those of a type, oldest first. */
    synchronized <T> List<T> all(Class<T> type) {
        List<T> found = new ArrayList<>();
        for (Object state : byClass.values()) {
            if (type.isInstance(state)) {
                found.add(type.cast(state));
            }
        }
        return found;
    }
}
