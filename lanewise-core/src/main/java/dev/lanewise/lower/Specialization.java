package dev.lanewise.lower;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Values for specialization constants.
 *
 * @param texts by id or by name, as users write them; each must match a constant of the module
 * @param bits by id; as in Vulkan, an id that the module lacks is ignored
 */
public record Specialization(Map<String, String> texts, Map<Integer, Long> bits) {
    public static final Specialization NONE = new Specialization(Map.of(), Map.of());

    /** Returns a copy that also sets the constant with this id or name, to a value such as {@code 3} or {@code true}. */
    public Specialization with(String idOrName, String value) {
        Map<String, String> more = new LinkedHashMap<>(texts);
        more.put(idOrName, value);
        return new Specialization(Collections.unmodifiableMap(more), bits);
    }

    /** Returns a copy that also sets a constant to the low bits of {@code value}. */
    public Specialization withBits(int id, long value) {
        Map<Integer, Long> more = new HashMap<>(bits);
        more.put(id, value);
        return new Specialization(texts, Collections.unmodifiableMap(more));
    }
}
