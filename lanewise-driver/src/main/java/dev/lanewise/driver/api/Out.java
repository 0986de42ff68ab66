package dev.lanewise.driver.api;

import static org.lwjgl.system.MemoryUtil.memGetInt;
import static org.lwjgl.system.MemoryUtil.memPutInt;
import static org.lwjgl.system.MemoryUtil.memPutLong;
import static org.lwjgl.vulkan.VK10.VK_INCOMPLETE;
import static org.lwjgl.vulkan.VK10.VK_SUCCESS;

import java.util.List;
import java.util.function.ObjLongConsumer;

/** A pointer through which a command returns a value. */
public record Out(long address) {
    public void set(VulkanObject object) {
        memPutLong(address, object.handle());
    }

    /** Returns an element of the array of handles that starts here. */
    public Out element(int index) {
        return new Out(address + (long) index * Long.BYTES);
    }

    public void setInt(int value) {
        memPutInt(address, value);
    }

    public void setLong(long value) {
        memPutLong(address, value);
    }

    /**
     * Carries out the two-call idiom, in which this is the count: without an array it gets the number of items, and with
     * one it gives the room there is.
     *
     * @param writer writes an item at an address
     * @return {@code VK_SUCCESS} or {@code VK_INCOMPLETE}
     */
    public <T> int enumerate(List<T> items, long array, int stride, ObjLongConsumer<T> writer) {
        int count =
                array == 0 ? items.size() : (int) Math.min(items.size(), Integer.toUnsignedLong(memGetInt(address)));
        for (int n = 0; array != 0 && n < count; n++) {
            writer.accept(items.get(n), array + (long) n * stride);
        }
        setInt(count);
        return count < items.size() ? VK_INCOMPLETE : VK_SUCCESS;
    }
}
