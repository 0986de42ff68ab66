package dev.lanewise.driver.physical;

import static org.lwjgl.system.MemoryUtil.memGetInt;
import static org.lwjgl.vulkan.VK10.VK_QUEUE_COMPUTE_BIT;
import static org.lwjgl.vulkan.VK10.VK_QUEUE_GRAPHICS_BIT;
import static org.lwjgl.vulkan.VK10.VK_QUEUE_TRANSFER_BIT;
import static org.lwjgl.vulkan.VK10.VK_SUCCESS;
import static org.lwjgl.vulkan.VK11.VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2;

import dev.lanewise.driver.api.Chain;
import dev.lanewise.driver.api.Out;
import dev.lanewise.driver.api.Pointers;
import dev.lanewise.driver.api.VulkanObject;
import dev.lanewise.driver.session.Session;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.lwjgl.system.Struct;
import org.lwjgl.vulkan.VkDeviceCreateInfo;
import org.lwjgl.vulkan.VkExternalBufferProperties;
import org.lwjgl.vulkan.VkExternalFenceProperties;
import org.lwjgl.vulkan.VkExternalSemaphoreProperties;
import org.lwjgl.vulkan.VkPhysicalDeviceExternalBufferInfo;
import org.lwjgl.vulkan.VkPhysicalDeviceExternalFenceInfo;
import org.lwjgl.vulkan.VkPhysicalDeviceExternalSemaphoreInfo;
import org.lwjgl.vulkan.VkPhysicalDeviceFeatures;
import org.lwjgl.vulkan.VkPhysicalDeviceFeatures2;
import org.lwjgl.vulkan.VkPhysicalDeviceLimits;
import org.lwjgl.vulkan.VkPhysicalDeviceProperties;
import org.lwjgl.vulkan.VkPhysicalDeviceProperties2;
import org.lwjgl.vulkan.VkQueueFamilyProperties;
import org.lwjgl.vulkan.VkQueueFamilyProperties2;

/** The {@code VkPhysicalDevice}: answers questions about features, properties and queues. */
public final class PhysicalDevice extends VulkanObject {
    /** The queues of the one family. */
    public static final int QUEUES = 4;

    private static final int QUEUE_FLAGS = VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT | VK_QUEUE_TRANSFER_BIT;

    private final Session session;
    private final List<Advertised.Extension> extensions;
    private final Map<String, Boolean> features = new HashMap<>();
    private final Map<String, Object> properties;

    PhysicalDevice(Instance instance, Session session) {
        super(instance);
        this.session = session;
        this.extensions = Advertised.extensions(
                Advertised.DEVICE_EXTENSIONS, session.options().without());
        this.properties = DeviceProperties.of(session.options());
        Advertised.features(session.options().without()).forEach(feature -> features.put(Members.key(feature), true));
    }

    @Override
    protected boolean isDispatchable() {
        return true;
    }

    public Session session() {
        return session;
    }

    public List<Advertised.Extension> extensions() {
        return extensions;
    }

    /** Returns a limit that is one number, or one axis of three, by its name in Vulkan. */
    public long limit(String name, int axis) {
        Object value = Objects.requireNonNull(properties.get(Members.key(name)), name);
        Object one = value instanceof List<?> axes ? axes.get(axis) : value;
        return one instanceof Integer word ? Integer.toUnsignedLong(word) : (Long) one;
    }

    /** Returns a test of whether a feature is asked for, or null if one is that the device lacks. */
    public @Nullable Predicate<String> requestedFeatures(VkDeviceCreateInfo info) {
        Set<String> requested = new HashSet<>();
        long core = Pointers.member(info, VkDeviceCreateInfo.PENABLEDFEATURES);
        for (long link : Chain.after(info)) {
            Class<?> type = Structures.features(Chain.type(link));
            if (type != null) {
                addRequested(type, link, requested);
            } else if (Chain.type(link) == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2) {
                core = link + VkPhysicalDeviceFeatures2.FEATURES;
            }
        }
        if (core != 0) {
            addRequested(VkPhysicalDeviceFeatures.class, core, requested);
        }
        if (!features.keySet().containsAll(requested)) {
            return null;
        }
        // An extension that changes behaviour without a feature goes by its own name.
        for (long name : Pointers.longs(
                info.enabledExtensionCount(), Pointers.member(info, VkDeviceCreateInfo.PPENABLEDEXTENSIONNAMES))) {
            requested.add(Members.key(Pointers.string(name)));
        }
        return feature -> requested.contains(Members.key(feature));
    }

    private static void addRequested(Class<?> type, long address, Set<String> requested) {
        Members.offsets(type).forEach((key, offset) -> {
            if (memGetInt(address + offset) != 0) {
                requested.add(key);
            }
        });
    }

    public static int vkEnumerateDeviceExtensionProperties(
            PhysicalDevice device, long layer, Out count, long properties) {
        return Instance.enumerate(device.extensions, layer, count, properties);
    }

    public static void vkGetPhysicalDeviceFeatures(PhysicalDevice device, VkPhysicalDeviceFeatures features) {
        Members.write(VkPhysicalDeviceFeatures.class, features.address(), device.features);
    }

    public static void vkGetPhysicalDeviceFeatures2(PhysicalDevice device, VkPhysicalDeviceFeatures2 features) {
        vkGetPhysicalDeviceFeatures(device, features.features());
        fillChain(features, Structures::features, device.features);
    }

    public static void vkGetPhysicalDeviceProperties(PhysicalDevice device, VkPhysicalDeviceProperties properties) {
        Members.write(VkPhysicalDeviceProperties.class, properties.address(), device.properties);
        Members.write(VkPhysicalDeviceLimits.class, properties.limits().address(), device.properties);
    }

    public static void vkGetPhysicalDeviceProperties2(PhysicalDevice device, VkPhysicalDeviceProperties2 properties) {
        vkGetPhysicalDeviceProperties(device, properties.properties());
        fillChain(properties, Structures::properties, device.properties);
    }

    private static void fillChain(Struct<?> head, IntFunction<@Nullable Class<?>> types, Map<String, ?> values) {
        for (long link : Chain.after(head)) {
            Class<?> type = types.apply(Chain.type(link));
            if (type != null) {
                Members.write(type, link, values);
            }
        }
    }

    public static void vkGetPhysicalDeviceQueueFamilyProperties(PhysicalDevice device, Out count, long families) {
        enumerateFamilies(count, families, VkQueueFamilyProperties.SIZEOF, 0);
    }

    public static void vkGetPhysicalDeviceQueueFamilyProperties2(PhysicalDevice device, Out count, long families) {
        enumerateFamilies(
                count, families, VkQueueFamilyProperties2.SIZEOF, VkQueueFamilyProperties2.QUEUEFAMILYPROPERTIES);
    }

    private static void enumerateFamilies(Out count, long families, int stride, int offset) {
        Map<String, Object> family = Map.of(
                "QUEUEFLAGS",
                QUEUE_FLAGS,
                "QUEUECOUNT",
                QUEUES,
                "TIMESTAMPVALIDBITS",
                Long.SIZE,
                "MINIMAGETRANSFERGRANULARITY",
                List.of(1, 1, 1));
        count.enumerate(
                List.of(family),
                families,
                stride,
                (values, at) -> Members.write(VkQueueFamilyProperties.class, at + offset, values));
    }

    public static int vkGetPhysicalDeviceToolProperties(PhysicalDevice device, Out count, long tools) {
        count.setInt(0);
        return VK_SUCCESS;
    }

    // Nothing can be shared with another API or process.

    public static void vkGetPhysicalDeviceExternalBufferProperties(
            PhysicalDevice device, VkPhysicalDeviceExternalBufferInfo info, VkExternalBufferProperties properties) {
        Members.write(VkExternalBufferProperties.class, properties.address(), Map.of());
    }

    public static void vkGetPhysicalDeviceExternalFenceProperties(
            PhysicalDevice device, VkPhysicalDeviceExternalFenceInfo info, VkExternalFenceProperties properties) {
        Members.write(VkExternalFenceProperties.class, properties.address(), Map.of());
    }

    public static void vkGetPhysicalDeviceExternalSemaphoreProperties(
            PhysicalDevice device,
            VkPhysicalDeviceExternalSemaphoreInfo info,
            VkExternalSemaphoreProperties properties) {
        Members.write(VkExternalSemaphoreProperties.class, properties.address(), Map.of());
    }
}
