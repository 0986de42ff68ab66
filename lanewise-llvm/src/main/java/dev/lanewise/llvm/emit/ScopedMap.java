package dev.lanewise.llvm.emit;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A map that forgets what was added in a scope when the scope ends. A key is put once in a scope and its children. */
final class ScopedMap<K, V> {
    private final Map<K, V> entries = new HashMap<>();
    private final List<K> added = new ArrayList<>();

    @Nullable
    V get(K key) {
        return entries.get(key);
    }

    void put(K key, V value) {
        entries.put(key, value);
        added.add(key);
    }

    int open() {
        return added.size();
    }

    void close(int scope) {
        while (added.size() > scope) {
            entries.remove(added.removeLast());
        }
    }
}
