package dev.lanewise.driver.physical;

import static org.lwjgl.system.MemoryUtil.memGetLong;
import static org.lwjgl.system.MemoryUtil.memPutInt;
import static org.lwjgl.system.MemoryUtil.memPutLong;
import static org.lwjgl.vulkan.VK10.VK_ERROR_LAYER_NOT_PRESENT;
import static org.lwjgl.vulkan.VK10.VK_MAX_EXTENSION_NAME_SIZE;
import static org.lwjgl.vulkan.VK10.VK_SUCCESS;

import dev.lanewise.driver.api.Out;
import dev.lanewise.driver.api.Pointers;
import dev.lanewise.driver.api.VulkanObject;
import dev.lanewise.driver.session.Session;
import java.util.List;
import java.util.Map;
import org.lwjgl.vulkan.VkExtensionProperties;
import org.lwjgl.vulkan.VkPhysicalDeviceGroupProperties;

/** A {@code VkInstance}. */
public final class Instance extends VulkanObject {
    private final PhysicalDevice physicalDevice;

    public Instance(Session session) {
        super(null);
        this.physicalDevice = new PhysicalDevice(this, session);
    }

    @Override
    protected boolean isDispatchable() {
        return true;
    }

    public PhysicalDevice physicalDevice() {
        return physicalDevice;
    }

    /** Returns whether every name in an array is one of these extensions. */
    public static boolean hasAll(List<Advertised.Extension> extensions, int count, long names) {
        List<String> known = extensions.stream().map(Advertised.Extension::name).toList();
        return known.containsAll(Pointers.list(count, names, Long.BYTES, at -> Pointers.string(memGetLong(at))));
    }

    /** Answers a query for extensions. The driver has no layers. */
    public static int enumerate(List<Advertised.Extension> extensions, long layer, Out count, long properties) {
        if (layer != 0) {
            return VK_ERROR_LAYER_NOT_PRESENT;
        }
        return count.enumerate(extensions, properties, VkExtensionProperties.SIZEOF, (extension, at) -> {
            Pointers.putString(at + VkExtensionProperties.EXTENSIONNAME, VK_MAX_EXTENSION_NAME_SIZE, extension.name());
            memPutInt(at + VkExtensionProperties.SPECVERSION, extension.version());
        });
    }

    public static int vkEnumerateInstanceVersion(Out version) {
        version.setInt(DeviceProperties.API_VERSION);
        return VK_SUCCESS;
    }

    public static void vkDestroyInstance(Instance instance, long allocator) {
        instance.destroy();
    }

    public static int vkEnumeratePhysicalDevices(Instance instance, Out count, long devices) {
        return count.enumerate(
                List.of(instance.physicalDevice), devices, Long.BYTES, (device, at) -> memPutLong(at, device.handle()));
    }

    public static int vkEnumeratePhysicalDeviceGroups(Instance instance, Out count, long groups) {
        return count.enumerate(
                List.of(instance.physicalDevice),
                groups,
                VkPhysicalDeviceGroupProperties.SIZEOF,
                (device, at) -> Members.write(
                        VkPhysicalDeviceGroupProperties.class,
                        at,
                        Map.of("PHYSICALDEVICECOUNT", 1, "PHYSICALDEVICES", device.handle())));
    }
}
