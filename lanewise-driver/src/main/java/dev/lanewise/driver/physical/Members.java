package dev.lanewise.driver.physical;

import static org.lwjgl.system.MemoryUtil.memByteBuffer;
import static org.lwjgl.system.MemoryUtil.memPutFloat;
import static org.lwjgl.system.MemoryUtil.memPutInt;
import static org.lwjgl.system.MemoryUtil.memPutLong;
import static org.lwjgl.system.MemoryUtil.memSet;
import static org.lwjgl.vulkan.VK10.VK_MAX_DESCRIPTION_SIZE;

import dev.lanewise.driver.api.Pointers;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The members of Vulkan's structures by name, from LWJGL's offsets, which are in capitals. A feature or a limit has the
 * same name in its extension's structure and in that of a core version, so one table fills both.
 */
final class Members {
    private static final Set<String> NO_MEMBERS = Set.of("SIZEOF", "ALIGNOF", "STYPE", "PNEXT");

    private static final ClassValue<Map<String, Integer>> OFFSETS = new ClassValue<>() {
        @Override
        protected Map<String, Integer> computeValue(Class<?> type) {
            Map<String, Integer> offsets = new LinkedHashMap<>();
            for (Field field : type.getDeclaredFields()) {
                if (Modifier.isPublic(field.getModifiers()) && !NO_MEMBERS.contains(field.getName())) {
                    offsets.put(field.getName(), constant(type, field.getName()));
                }
            }
            return offsets;
        }
    };

    private Members() {}

    static String key(String name) {
        return name.toUpperCase(Locale.ROOT);
    }

    /** Returns the offset of each member but {@code sType} and {@code pNext}, by its {@link #key}. */
    static Map<String, Integer> offsets(Class<?> type) {
        return OFFSETS.get(type);
    }

    private static int constant(Class<?> type, String name) {
        try {
            return type.getField(name).getInt(null);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("no structure: " + type, e);
        }
    }

    /** Fills a structure: each member with its value, whose Java type gives its width, or else with zero. */
    static void write(Class<?> type, long address, Map<String, ?> values) {
        int first = Collections.min(offsets(type).values());
        memSet(address + first, 0, constant(type, "SIZEOF") - first);
        offsets(type).forEach((key, offset) -> put(address + offset, values.get(key)));
    }

    private static void put(long at, @Nullable Object value) {
        if (value instanceof Boolean flag) {
            memPutInt(at, flag ? 1 : 0);
        } else if (value instanceof Integer number) {
            memPutInt(at, number);
        } else if (value instanceof Long number) {
            memPutLong(at, number);
        } else if (value instanceof Float number) {
            memPutFloat(at, number);
        } else if (value instanceof String text) {
            Pointers.putString(at, VK_MAX_DESCRIPTION_SIZE, text);
        } else if (value instanceof byte[] bytes) {
            memByteBuffer(at, bytes.length).put(bytes);
        } else if (value instanceof List<?> words) {
            for (int n = 0; n < words.size(); n++) {
                put(at + 4L * n, words.get(n));
            }
        }
    }
}
