package dev.lanewise.bench.vulkan;

import static dev.lanewise.bench.vulkan.DriverException.check;
import static org.lwjgl.system.MemoryStack.stackPush;
import static org.lwjgl.vulkan.VK13.*;

import java.nio.IntBuffer;
import java.nio.LongBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import org.lwjgl.PointerBuffer;
import org.lwjgl.system.Configuration;
import org.lwjgl.system.MemoryStack;
import org.lwjgl.vulkan.*;

/** The first device of the Vulkan loader, with one queue. Closing it destroys all that was made through it. */
public final class Driver implements AutoCloseable {
    /** The shape of Vulkan's {@code vkCreate} functions. */
    interface Constructor<I> {
        int create(VkDevice device, I info, @Nullable VkAllocationCallbacks allocator, LongBuffer handle);
    }

    /** The shape of Vulkan's {@code vkDestroy} functions. */
    interface Destructor {
        void destroy(VkDevice device, long handle, @Nullable VkAllocationCallbacks allocator);
    }

    /** LWJGL lists every extension on its stack, and drivers have hundreds. */
    private static final int STACK_KILOBYTES = 1024;

    private final Deque<Runnable> destructors = new ArrayDeque<>();
    private final VkPhysicalDevice physical;
    private final VkDevice device;
    private final VkQueue queue;
    private final int family;
    private final String name;
    private final boolean meshShaders;

    /** Opens the device, or throws a {@link DriverException} that says why there is none. */
    public static Driver open() {
        try {
            Configuration.STACK_SIZE.set(STACK_KILOBYTES);
            try (MemoryStack stack = stackPush()) {
                return new Driver(stack);
            }
        } catch (LinkageError e) {
            throw new DriverException("the Vulkan loader cannot be loaded: " + e);
        }
    }

    private Driver(MemoryStack stack) {
        PointerBuffer handle = stack.mallocPointer(1);
        VkInstanceCreateInfo instanceInfo = VkInstanceCreateInfo.calloc(stack)
                .sType$Default()
                .pApplicationInfo(
                        VkApplicationInfo.calloc(stack).sType$Default().apiVersion(VK_API_VERSION_1_3));
        check(vkCreateInstance(instanceInfo, null, handle), "no Vulkan driver: vkCreateInstance");
        VkInstance instance = new VkInstance(handle.get(0), instanceInfo);
        destructors.push(() -> vkDestroyInstance(instance, null));
        IntBuffer count = stack.ints(1);
        if (vkEnumeratePhysicalDevices(instance, count, handle) < 0 || count.get(0) == 0) {
            throw new DriverException("no Vulkan driver has a device");
        }
        physical = new VkPhysicalDevice(handle.get(0), instance);
        name = describe(stack, physical);
        family = graphicsFamily(stack, physical);

        VkPhysicalDeviceMeshShaderFeaturesEXT mesh =
                VkPhysicalDeviceMeshShaderFeaturesEXT.calloc(stack).sType$Default();
        vkGetPhysicalDeviceFeatures2(
                physical,
                VkPhysicalDeviceFeatures2.calloc(stack).sType$Default().pNext(mesh));
        meshShaders = mesh.meshShader() && mesh.taskShader();
        VkDeviceCreateInfo deviceInfo = deviceInfo(stack, physical, family, meshShaders);
        check(vkCreateDevice(physical, deviceInfo, null, handle), "vkCreateDevice");
        VkDevice created = new VkDevice(handle.get(0), physical, deviceInfo);
        device = created;
        destructors.push(() -> vkDestroyDevice(created, null));
        vkGetDeviceQueue(device, family, 0, handle);
        queue = new VkQueue(handle.get(0), device);
    }

    private static String describe(MemoryStack stack, VkPhysicalDevice physical) {
        VkPhysicalDeviceDriverProperties driver =
                VkPhysicalDeviceDriverProperties.calloc(stack).sType$Default();
        VkPhysicalDeviceProperties2 all =
                VkPhysicalDeviceProperties2.calloc(stack).sType$Default().pNext(driver);
        vkGetPhysicalDeviceProperties2(physical, all);
        String name = all.properties().deviceNameString() + ", " + driver.driverInfoString();
        if (all.properties().apiVersion() < VK_API_VERSION_1_3) {
            throw new DriverException(name + " lacks Vulkan 1.3");
        }
        return name;
    }

    private static int graphicsFamily(MemoryStack stack, VkPhysicalDevice physical) {
        IntBuffer count = stack.ints(0);
        vkGetPhysicalDeviceQueueFamilyProperties(physical, count, null);
        VkQueueFamilyProperties.Buffer families = VkQueueFamilyProperties.calloc(count.get(0), stack);
        vkGetPhysicalDeviceQueueFamilyProperties(physical, count, families);
        int wanted = VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT;
        for (int n = 0; n < count.get(0); n++) {
            if ((families.get(n).queueFlags() & wanted) == wanted) {
                return n;
            }
        }
        throw new DriverException("the device has no queue for both graphics and compute");
    }

    /** Enables every core feature but robust access, which would slow the driver down. */
    private static VkDeviceCreateInfo deviceInfo(
            MemoryStack stack, VkPhysicalDevice physical, int family, boolean mesh) {
        VkPhysicalDeviceVulkan13Features latest =
                VkPhysicalDeviceVulkan13Features.calloc(stack).sType$Default();
        VkPhysicalDeviceFeatures2 features = VkPhysicalDeviceFeatures2.calloc(stack)
                .sType$Default()
                .pNext(VkPhysicalDeviceVulkan11Features.calloc(stack).sType$Default())
                .pNext(VkPhysicalDeviceVulkan12Features.calloc(stack).sType$Default())
                .pNext(latest);
        vkGetPhysicalDeviceFeatures2(physical, features);
        features.features().robustBufferAccess(false);
        latest.robustImageAccess(false);
        VkDeviceQueueCreateInfo.Buffer queues = VkDeviceQueueCreateInfo.calloc(1, stack)
                .sType$Default()
                .queueFamilyIndex(family)
                .pQueuePriorities(stack.floats(1));
        VkDeviceCreateInfo info = VkDeviceCreateInfo.calloc(stack).sType$Default();
        if (mesh) {
            features.pNext(VkPhysicalDeviceMeshShaderFeaturesEXT.calloc(stack)
                    .sType$Default()
                    .meshShader(true)
                    .taskShader(true));
            info.ppEnabledExtensionNames(stack.pointers(stack.UTF8(EXTMeshShader.VK_EXT_MESH_SHADER_EXTENSION_NAME)));
        }
        return info.pNext(features.address()).pQueueCreateInfos(queues);
    }

    /** Returns the device's name and the driver's version. */
    public String name() {
        return name;
    }

    public boolean hasMeshShaders() {
        return meshShaders;
    }

    VkDevice device() {
        return device;
    }

    VkQueue queue() {
        return queue;
    }

    int family() {
        return family;
    }

    /** Makes an object that lives until this is closed, and returns its handle. */
    <I> long create(String what, I info, Constructor<I> constructor, Destructor destructor) {
        try (MemoryStack stack = stackPush()) {
            LongBuffer result = stack.mallocLong(1);
            check(constructor.create(device, info, null, result), "creating " + what);
            long handle = result.get(0);
            destructors.push(() -> destructor.destroy(device, handle, null));
            return handle;
        }
    }

    /** Allocates memory of the first type that suits and has the properties. */
    long allocate(MemoryStack stack, VkMemoryRequirements needs, int properties) {
        VkPhysicalDeviceMemoryProperties memory = VkPhysicalDeviceMemoryProperties.malloc(stack);
        vkGetPhysicalDeviceMemoryProperties(physical, memory);
        for (int type = 0; type < memory.memoryTypeCount(); type++) {
            boolean allowed = (needs.memoryTypeBits() & (1 << type)) != 0;
            if (allowed && (memory.memoryTypes(type).propertyFlags() & properties) == properties) {
                VkMemoryAllocateInfo info = VkMemoryAllocateInfo.calloc(stack)
                        .sType$Default()
                        .allocationSize(needs.size())
                        .memoryTypeIndex(type);
                return create("memory", info, VK13::vkAllocateMemory, VK13::vkFreeMemory);
            }
        }
        throw new DriverException("the device has no suitable memory type");
    }

    @Override
    public void close() {
        while (!destructors.isEmpty()) {
            destructors.pop().run();
        }
    }
}
