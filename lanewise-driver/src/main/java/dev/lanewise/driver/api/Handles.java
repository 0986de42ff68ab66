package dev.lanewise.driver.api;

import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.lwjgl.system.MemoryUtil.memGetLong;
import static org.lwjgl.system.MemoryUtil.memPutLong;

import dev.lanewise.driver.session.InvalidUsage;
import java.lang.foreign.Arena;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** The live handles of this process. A handle is never used twice while a program could still plausibly hold it. */
public final class Handles {
    /** What the loader expects in the first word of a dispatchable object. */
    private static final long LOADER_MAGIC = 0x01CDC0DE;

    /** The loader reads through a stale dispatchable handle, so that memory is kept, and reused only after this many others. */
    private static final int QUARANTINE = 4096;

    private static final Map<Long, VulkanObject> OBJECTS = new ConcurrentHashMap<>();
    private static final Map<Class<?>, AtomicLong> NUMBERS = new ConcurrentHashMap<>();
    private static final AtomicLong NEXT = new AtomicLong(0x1A00_0000_0000_0000L);
    private static final AtomicLong REMOVALS = new AtomicLong();
    private static final Deque<Long> RETIRED = new ArrayDeque<>();

    private Handles() {}

    /** Returns the object that a handle names, or throws {@link InvalidUsage}. */
    public static <T extends VulkanObject> T get(long handle, Class<T> type) {
        VulkanObject object = OBJECTS.get(handle);
        if (type.isInstance(object)) {
            return type.cast(object);
        }
        String given = handle == 0
                ? "VK_NULL_HANDLE"
                : object != null
                        ? object.toString()
                        : "0x" + Long.toHexString(handle) + ", which was destroyed or never created,";
        throw new InvalidUsage(null, given + " is given as a handle of type " + noun(type));
    }

    /** The same, but null for VK_NULL_HANDLE. */
    public static <T extends VulkanObject> @Nullable T optional(long handle, Class<T> type) {
        return handle == 0 ? null : get(handle, type);
    }

    /** Returns the objects that an array of handles names. */
    public static <T extends VulkanObject> List<T> list(int count, long array, Class<T> type) {
        return Pointers.list(count, array, Long.BYTES, at -> get(memGetLong(at), type));
    }

    /** Destroys what an array of handles names, passing over null ones. */
    public static void destroyAll(int count, long array, Class<? extends VulkanObject> type) {
        for (long handle : Pointers.longs(count, array)) {
            if (handle != 0) {
                get(handle, type).destroy();
            }
        }
    }

    /** Returns how many objects have been destroyed. What was found alive is still alive until this changes. */
    public static long removals() {
        return REMOVALS.get();
    }

    static long add(VulkanObject object) {
        long handle = object.isDispatchable() ? dispatchable() : NEXT.addAndGet(Long.BYTES);
        OBJECTS.put(handle, object);
        return handle;
    }

    private static synchronized long dispatchable() {
        long address = RETIRED.size() > QUARANTINE
                ? RETIRED.removeFirst()
                : Arena.global().allocate(JAVA_LONG).address();
        memPutLong(address, LOADER_MAGIC);
        return address;
    }

    static synchronized void remove(long handle, boolean dispatchable) {
        REMOVALS.incrementAndGet();
        if (OBJECTS.remove(handle) != null && dispatchable) {
            RETIRED.addLast(handle);
        }
    }

    static long nextNumber(Class<?> type) {
        return NUMBERS.computeIfAbsent(type, _ -> new AtomicLong()).incrementAndGet();
    }

    /** Returns "descriptor set" for {@code DescriptorSet}, and "image" for {@code VulkanImage} or {@code ImageObject}. */
    static String noun(Class<?> type) {
        return type.getSimpleName()
                .replaceAll("^(Vulkan|Logical)|(?<!^Vulkan)Object$", "")
                .replaceAll("(?<=.)(?=[A-Z])", " ")
                .toLowerCase(Locale.ROOT);
    }
}
