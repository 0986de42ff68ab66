package dev.lanewise.driver.memory;

import static org.lwjgl.vulkan.VK10.VK_BUFFER_CREATE_SPARSE_BINDING_BIT;
import static org.lwjgl.vulkan.VK10.VK_ERROR_OUT_OF_DEVICE_MEMORY;
import static org.lwjgl.vulkan.VK10.VK_SUCCESS;
import static org.lwjgl.vulkan.VK10.VK_WHOLE_SIZE;

import dev.lanewise.check.sync.MemoryRegion;
import dev.lanewise.driver.api.Handles;
import dev.lanewise.driver.api.Out;
import dev.lanewise.driver.api.Pointers;
import dev.lanewise.driver.api.VulkanObject;
import dev.lanewise.driver.device.LogicalDevice;
import dev.lanewise.driver.session.InvalidUsage;
import dev.lanewise.memory.AddressSpace;
import dev.lanewise.memory.Storage;
import dev.lanewise.report.Kind;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;
import org.lwjgl.vulkan.VkBindBufferMemoryInfo;
import org.lwjgl.vulkan.VkBufferCreateInfo;
import org.lwjgl.vulkan.VkBufferDeviceAddressInfo;
import org.lwjgl.vulkan.VkBufferMemoryRequirementsInfo2;
import org.lwjgl.vulkan.VkDeviceBufferMemoryRequirements;
import org.lwjgl.vulkan.VkMemoryRequirements;
import org.lwjgl.vulkan.VkMemoryRequirements2;

/** A {@code VkBuffer}. */
public final class Buffer extends VulkanObject {
    private final LogicalDevice device;
    private final long size;
    private volatile @Nullable DeviceMemory memory;
    private long memoryOffset;
    private long deviceAddress;

    private Buffer(LogicalDevice device, long size) {
        super(device);
        this.device = device;
        this.size = size;
    }

    public long size() {
        return size;
    }

    /** Returns the memory that the buffer is bound to, and refuses a buffer that cannot be used. */
    public DeviceMemory memory() {
        super.requireAlive();
        DeviceMemory bound = memory;
        if (bound == null) {
            throw new InvalidUsage(null, this + " is used before it is bound to memory");
        }
        if (bound.isDestroyed()) {
            throw new InvalidUsage(null, this + " is used after its memory was freed");
        }
        return bound;
    }

    @Override
    public void requireAlive() {
        memory();
    }

    /** Returns the size of a range, which may be {@code VK_WHOLE_SIZE}, and refuses one that is not inside the buffer. */
    public long sizeOf(long offset, long range, @Nullable String rule) {
        long bytes = range == VK_WHOLE_SIZE ? size - offset : range;
        if (offset < 0 || offset > size || bytes < 0 || bytes > size - offset) {
            String wanted = range == VK_WHOLE_SIZE ? "the rest" : Long.toUnsignedString(range) + " bytes";
            throw new InvalidUsage(
                    Kind.OUT_OF_BOUNDS,
                    rule,
                    "a range of " + wanted + " from offset " + Long.toUnsignedString(offset) + " is not inside the "
                            + size + " bytes of " + this);
        }
        return bytes;
    }

    /** Returns a range for a command that is running. It must not be kept past that command. */
    public MemorySegment bytes(long offset, long range, @Nullable String rule) {
        return memory().bytes().asSlice(memoryOffset + offset, sizeOf(offset, range, rule));
    }

    /** Returns a range that lies inside, as the checks between commands see it. */
    public MemoryRegion region(long offset, long bytes) {
        return MemoryRegion.of(toString(), memory().bytes().address() + memoryOffset, offset, bytes);
    }

    /** Returns a range that starts on a word, cut to the largest that a shader can see. It is valid while the buffer is alive. */
    public Storage storage(long offset, long range, @Nullable String rule) {
        return Storage.over(memory().bytes(), memoryOffset + offset, (int)
                Math.min(sizeOf(offset, range, rule), Storage.MAX_BYTES));
    }

    private synchronized long deviceAddress() {
        DeviceMemory bound = memory();
        if (deviceAddress == 0) {
            deviceAddress = device.addresses().map(bound.bytes(), memoryOffset, size);
            if (deviceAddress == 0) {
                throw InvalidUsage.unsupported(
                        "device addresses for more than " + (AddressSpace.PAGES - 1) + " buffers at once");
            }
            bound.addressed.add(this);
        }
        return deviceAddress;
    }

    synchronized void dropAddress() {
        DeviceMemory bound = memory;
        if (deviceAddress != 0 && bound != null) {
            device.addresses().unmap(deviceAddress);
            bound.addressed.remove(this);
            deviceAddress = 0;
        }
    }

    @Override
    protected void release() {
        dropAddress();
    }

    public static int vkCreateBuffer(LogicalDevice device, VkBufferCreateInfo info, long allocator, Out buffer) {
        if ((info.flags() & VK_BUFFER_CREATE_SPARSE_BINDING_BIT) != 0) {
            throw InvalidUsage.unsupported("sparse resources");
        }
        if (info.size() == 0) {
            throw new InvalidUsage("VUID-VkBufferCreateInfo-size-00912", "the buffer has no bytes");
        }
        if (info.size() < 0 || info.size() > device.physicalDevice().limit("maxBufferSize", 0)) {
            return VK_ERROR_OUT_OF_DEVICE_MEMORY;
        }
        buffer.set(new Buffer(device, info.size()));
        return VK_SUCCESS;
    }

    public static void vkDestroyBuffer(LogicalDevice device, Buffer buffer, long allocator) {
        buffer.destroy();
    }

    public static void vkGetBufferMemoryRequirements(
            LogicalDevice device, Buffer buffer, VkMemoryRequirements requirements) {
        Heap.require(buffer.size, requirements);
    }

    public static void vkGetBufferMemoryRequirements2(
            LogicalDevice device, VkBufferMemoryRequirementsInfo2 info, VkMemoryRequirements2 requirements) {
        Heap.require(Handles.get(info.buffer(), Buffer.class).size, requirements);
    }

    public static void vkGetDeviceBufferMemoryRequirements(
            LogicalDevice device, VkDeviceBufferMemoryRequirements info, VkMemoryRequirements2 requirements) {
        Heap.require(info.pCreateInfo().size(), requirements);
    }

    public static int vkBindBufferMemory(LogicalDevice device, Buffer buffer, DeviceMemory memory, long offset) {
        if (buffer.memory != null) {
            throw new InvalidUsage("VUID-vkBindBufferMemory-buffer-07459", buffer + " is already bound to memory");
        }
        if (offset % Heap.ALIGNMENT != 0) {
            throw new InvalidUsage(
                    "VUID-vkBindBufferMemory-memoryOffset-01036",
                    "offset " + offset + " is no multiple of the alignment of " + buffer + ", " + Heap.ALIGNMENT);
        }
        memory.requireRoom(buffer, offset, buffer.size, "VUID-vkBindBufferMemory-size-01037");
        buffer.memoryOffset = offset;
        buffer.memory = memory;
        return VK_SUCCESS;
    }

    public static int vkBindBufferMemory2(LogicalDevice device, int count, long infos) {
        for (VkBindBufferMemoryInfo info :
                Pointers.list(count, infos, VkBindBufferMemoryInfo.SIZEOF, VkBindBufferMemoryInfo::create)) {
            vkBindBufferMemory(
                    device,
                    Handles.get(info.buffer(), Buffer.class),
                    Handles.get(info.memory(), DeviceMemory.class),
                    info.memoryOffset());
        }
        return VK_SUCCESS;
    }

    public static long vkGetBufferDeviceAddress(LogicalDevice device, VkBufferDeviceAddressInfo info) {
        return Handles.get(info.buffer(), Buffer.class).deviceAddress();
    }

    public static long vkGetBufferOpaqueCaptureAddress(LogicalDevice device, VkBufferDeviceAddressInfo info) {
        device.session()
                .report(InvalidUsage.unsupported("bufferDeviceAddressCaptureReplay")
                        .at("vkGetBufferOpaqueCaptureAddress"));
        return 0;
    }
}
