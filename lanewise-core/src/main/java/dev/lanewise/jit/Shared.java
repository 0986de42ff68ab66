package dev.lanewise.jit;

import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** The objects that kernels pass to {@link Intrinsics}. A kernel's class file names them, and fetches them as it loads. */
final class Shared {
    /** The classes that belong to a species. */
    enum Sort {
        VECTOR,
        MASK,
        SHUFFLE,
        ELEMENT
    }

    private static final Map<String, Object> OBJECTS = new ConcurrentHashMap<>();

    private Shared() {}

    /** Makes an object unless its name is taken, and returns the name. */
    static String define(String name, Supplier<Object> maker) {
        OBJECTS.computeIfAbsent(name, _ -> maker.get());
        return name;
    }

    /** Returns the name of one of a species' classes, which are not public. */
    static String type(Species species, Sort sort) {
        return define(species + " " + sort, () -> switch (sort) {
            case VECTOR -> VectorModule.ask(species.className, "vectorType");
            case MASK -> VectorModule.ask(species.className, "maskType");
            case SHUFFLE -> VectorModule.shuffleType();
            case ELEMENT -> VectorModule.ask(species.className, "elementType");
        });
    }

    static Object get(String name) {
        return Objects.requireNonNull(OBJECTS.get(name));
    }
}
