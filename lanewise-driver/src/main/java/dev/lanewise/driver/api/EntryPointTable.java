package dev.lanewise.driver.api;

import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The entry points by name. */
public final class EntryPointTable {
    private final Map<String, Upcall> upcalls = new HashMap<>();

    /** Collects the entry points that some classes declare. {@code failures} takes what one of them throws, with its name. */
    public EntryPointTable(List<Class<?>> classes, BiConsumer<String, Throwable> failures) {
        for (Class<?> owner : classes) {
            for (Method method : owner.getDeclaredMethods()) {
                if (method.getName().startsWith("vk")
                        && upcalls.put(method.getName(), new Upcall(method, failures)) != null) {
                    throw new IllegalArgumentException(method.getName() + " is declared twice");
                }
            }
        }
    }

    /** Returns the method behind a command or its alias, or null. */
    public @Nullable Method method(String name) {
        Upcall upcall = find(name);
        return upcall == null ? null : upcall.method();
    }

    /** Returns the C function of a command, or 0. */
    public long address(String name) {
        Upcall upcall = find(name);
        return upcall == null ? 0 : upcall.address();
    }

    public Set<String> names() {
        return Set.copyOf(upcalls.keySet());
    }

    private @Nullable Upcall find(String name) {
        Upcall upcall = upcalls.get(name);
        return upcall == null && (name.endsWith("KHR") || name.endsWith("EXT"))
                ? upcalls.get(name.substring(0, name.length() - 3))
                : upcall;
    }
}
