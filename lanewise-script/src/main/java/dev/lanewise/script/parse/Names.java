package dev.lanewise.script.parse;

import dev.lanewise.script.model.Limits;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a script has declared of one kind, by name. */
final class Names<T> {
    private final String kind;
    private final Words words;
    private final Map<String, T> declared = new LinkedHashMap<>();

    Names(String kind, Words words) {
        this.kind = kind;
        this.words = words;
    }

    /** Takes the name of something that is being declared. */
    String takeNew() {
        return requireNew(words.next("a name for the " + kind));
    }

    String requireNew(String name) {
        if (declared.containsKey(name)) {
            throw words.error("there is already a " + kind + " named " + Words.quote(name));
        }
        words.requireRoom(declared.size(), Limits.MAX_DECLARATIONS, kind + "s");
        return name;
    }

    /** Takes the name of something declared earlier. */
    T take() {
        return get(words.next("the name of a " + kind));
    }

    T get(String name) {
        T found = declared.get(name);
        if (found == null) {
            throw words.unexpected("the name of a " + kind + " declared above", name);
        }
        return found;
    }

    @Nullable
    T find(String name) {
        return declared.get(name);
    }

    void put(String name, T value) {
        declared.put(name, value);
    }

    Map<String, T> all() {
        return Collections.unmodifiableMap(declared);
    }
}
