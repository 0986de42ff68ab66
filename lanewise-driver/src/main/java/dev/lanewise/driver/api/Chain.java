package dev.lanewise.driver.api;

import static org.lwjgl.system.MemoryUtil.memGetInt;
import static org.lwjgl.system.MemoryUtil.memGetLong;

import dev.lanewise.driver.session.InvalidUsage;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import org.lwjgl.system.Struct;

/** Walks {@code pNext} chains. */
public final class Chain {
    /** The size of {@code sType} and {@code pNext}, with which every chained structure starts. */
    public static final int HEADER = 16;

    private static final int NEXT = 8;

    /** A longer chain is taken to be a loop. */
    private static final int MAX_LENGTH = 1000;

    private Chain() {}

    /** Returns the addresses of the structures that extend one. */
    public static List<Long> after(Struct<?> head) {
        List<Long> links = new ArrayList<>();
        for (long at = memGetLong(head.address() + NEXT); at != 0; at = memGetLong(at + NEXT)) {
            if (links.size() == MAX_LENGTH) {
                throw new InvalidUsage(null, "a pNext chain does not end");
            }
            links.add(at);
        }
        return links;
    }

    public static int type(long structure) {
        return memGetInt(structure);
    }

    /** Returns the extending structure with this {@code sType}, or null. */
    public static <T> @Nullable T find(Struct<?> head, int type, LongFunction<T> reader) {
        for (long link : after(head)) {
            if (type(link) == type) {
                return reader.apply(link);
            }
        }
        return null;
    }
}
