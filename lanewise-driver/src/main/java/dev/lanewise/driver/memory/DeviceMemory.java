package dev.lanewise.driver.memory;

import static org.lwjgl.vulkan.VK10.VK_ERROR_OUT_OF_DEVICE_MEMORY;
import static org.lwjgl.vulkan.VK10.VK_NULL_HANDLE;
import static org.lwjgl.vulkan.VK10.VK_SUCCESS;
import static org.lwjgl.vulkan.VK10.VK_WHOLE_SIZE;

import dev.lanewise.driver.api.Handles;
import dev.lanewise.driver.api.Libc;
import dev.lanewise.driver.api.Out;
import dev.lanewise.driver.api.VulkanObject;
import dev.lanewise.driver.device.LogicalDevice;
import dev.lanewise.driver.hazard.DeviceHazards;
import dev.lanewise.driver.hazard.PatternPages;
import dev.lanewise.driver.session.InvalidUsage;
import java.lang.foreign.MemorySegment;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.lwjgl.vulkan.VkDeviceMemoryOpaqueCaptureAddressInfo;
import org.lwjgl.vulkan.VkMemoryAllocateInfo;
import org.lwjgl.vulkan.VkMemoryMapInfo;
import org.lwjgl.vulkan.VkMemoryUnmapInfo;

/** A {@code VkDeviceMemory}: pages that the system provides as they are first touched. */
public final class DeviceMemory extends VulkanObject {
    private static final int PROT_READ_WRITE = 0x3;
    private static final int MAP_PRIVATE_ANONYMOUS_NORESERVE = 0x4022;
    private static final long MAP_FAILED = -1;

    private final LogicalDevice device;
    private final MemorySegment bytes;
    private final long size;

    /** The buffers whose device addresses lead here. */
    final Set<Buffer> addressed = ConcurrentHashMap.newKeySet();

    private DeviceMemory(LogicalDevice device, long address, long size) {
        super(device);
        this.device = device;
        this.bytes = segment(address, size);
        this.size = size;
    }

    /** Returns new memory, or null if there is no room. */
    public static @Nullable DeviceMemory allocate(LogicalDevice device, long size) {
        if (size <= 0 || size > Heap.SIZE - Heap.USAGE.get()) {
            return null;
        }
        long address = Libc.call("mmap", 0, size, PROT_READ_WRITE, MAP_PRIVATE_ANONYMOUS_NORESERVE, -1, 0);
        if (address == MAP_FAILED) {
            return null;
        }
        DeviceHazards hazards = DeviceHazards.of(device);
        if (hazards != null) {
            if (!PatternPages.fill(segment(address, size))) {
                Libc.call("munmap", address, size);
                return null;
            }
            hazards.checker().unwritten().allocated(segment(address, size));
        }
        Heap.USAGE.addAndGet(size);
        return new DeviceMemory(device, address, size);
    }

    private static MemorySegment segment(long address, long size) {
        return MemorySegment.ofAddress(address).reinterpret(Math.ceilDiv(size, Heap.ALIGNMENT) * Heap.ALIGNMENT);
    }

    /** Returns the bytes, and those up to the next multiple of {@link Heap#ALIGNMENT}. They are valid while this is alive. */
    public MemorySegment bytes() {
        return bytes;
    }

    public long size() {
        return size;
    }

    /** Refuses a resource that would not lie inside this memory. */
    public void requireRoom(VulkanObject resource, long offset, long needed, String rule) {
        if (offset < 0 || offset > size - needed) {
            throw new InvalidUsage(
                    rule,
                    resource + " needs " + needed + " bytes from offset " + Long.toUnsignedString(offset) + ", but "
                            + this + " has " + size);
        }
    }

    @Override
    protected void release() {
        addressed.forEach(Buffer::dropAddress);
        Heap.USAGE.addAndGet(-size);
        DeviceHazards hazards = DeviceHazards.of(device);
        device.releaseAfterUse(() -> {
            if (hazards != null) {
                hazards.checker().freed(bytes);
            }
            Libc.call("munmap", bytes.address(), size);
        });
    }

    public static int vkAllocateMemory(LogicalDevice device, VkMemoryAllocateInfo info, long allocator, Out out) {
        out.setLong(VK_NULL_HANDLE);
        if (info.memoryTypeIndex() != 0) {
            throw new InvalidUsage(
                    "VUID-vkAllocateMemory-pAllocateInfo-01714",
                    "there is no memory type " + Integer.toUnsignedString(info.memoryTypeIndex()));
        }
        if (info.allocationSize() == 0) {
            throw new InvalidUsage("VUID-VkMemoryAllocateInfo-allocationSize-07897", "the allocation has no bytes");
        }
        DeviceMemory memory = allocate(device, info.allocationSize());
        if (memory == null) {
            return VK_ERROR_OUT_OF_DEVICE_MEMORY;
        }
        out.set(memory);
        return VK_SUCCESS;
    }

    public static void vkFreeMemory(LogicalDevice device, DeviceMemory memory, long allocator) {
        memory.destroy();
    }

    public static int vkMapMemory(
            LogicalDevice device, DeviceMemory memory, long offset, long size, int flags, Out data) {

        if (offset < 0
                || offset >= memory.size
                || (size != VK_WHOLE_SIZE && (size < 0 || size > memory.size - offset))) {
            throw new InvalidUsage(
                    "VUID-vkMapMemory-size-00681",
                    "the range to map is not inside the " + memory.size + " bytes of " + memory);
        }
        DeviceHazards hazards = DeviceHazards.of(device);
        if (hazards != null) {
            hazards.checker().unwritten().mapped(memory.bytes);
        }
        data.setLong(memory.bytes.address() + offset);
        return VK_SUCCESS;
    }

    public static int vkMapMemory2(LogicalDevice device, VkMemoryMapInfo info, Out data) {
        return vkMapMemory(
                device, Handles.get(info.memory(), DeviceMemory.class), info.offset(), info.size(), info.flags(), data);
    }

    // The host's view is the memory itself, so there is nothing to unmap, flush or invalidate.

    public static void vkUnmapMemory(LogicalDevice device, DeviceMemory memory) {}

    public static int vkUnmapMemory2(LogicalDevice device, VkMemoryUnmapInfo info) {
        return VK_SUCCESS;
    }

    public static int vkFlushMappedMemoryRanges(LogicalDevice device, int count, long ranges) {
        return VK_SUCCESS;
    }

    public static int vkInvalidateMappedMemoryRanges(LogicalDevice device, int count, long ranges) {
        return VK_SUCCESS;
    }

    public static void vkGetDeviceMemoryCommitment(LogicalDevice device, DeviceMemory memory, Out bytes) {
        bytes.setLong(memory.size);
    }

    public static long vkGetDeviceMemoryOpaqueCaptureAddress(
            LogicalDevice device, VkDeviceMemoryOpaqueCaptureAddressInfo info) {
        device.session()
                .report(InvalidUsage.unsupported("bufferDeviceAddressCaptureReplay")
                        .at("vkGetDeviceMemoryOpaqueCaptureAddress"));
        return 0;
    }
}
