package dev.lanewise.driver;

import static org.lwjgl.vulkan.VK10.VK_ERROR_EXTENSION_NOT_PRESENT;
import static org.lwjgl.vulkan.VK10.VK_SUCCESS;

import dev.lanewise.driver.api.EntryPointTable;
import dev.lanewise.driver.api.Out;
import dev.lanewise.driver.api.Pointers;
import dev.lanewise.driver.command.Barriers;
import dev.lanewise.driver.command.BindingCommands;
import dev.lanewise.driver.command.BufferTransfers;
import dev.lanewise.driver.command.CommandBuffer;
import dev.lanewise.driver.command.CommandPool;
import dev.lanewise.driver.command.Dispatches;
import dev.lanewise.driver.command.Event;
import dev.lanewise.driver.command.QueryPool;
import dev.lanewise.driver.descriptor.DescriptorPool;
import dev.lanewise.driver.descriptor.DescriptorSet;
import dev.lanewise.driver.descriptor.DescriptorSetLayout;
import dev.lanewise.driver.descriptor.DescriptorUpdateTemplate;
import dev.lanewise.driver.descriptor.PipelineLayout;
import dev.lanewise.driver.device.LogicalDevice;
import dev.lanewise.driver.device.PrivateDataSlot;
import dev.lanewise.driver.graphics.DrawCommands;
import dev.lanewise.driver.graphics.DynamicState;
import dev.lanewise.driver.graphics.FramebufferObject;
import dev.lanewise.driver.graphics.GraphicsPipeline;
import dev.lanewise.driver.graphics.OcclusionQueries;
import dev.lanewise.driver.graphics.RenderPassCommands;
import dev.lanewise.driver.graphics.RenderPassObject;
import dev.lanewise.driver.graphics.VertexBuffers;
import dev.lanewise.driver.image.BufferView;
import dev.lanewise.driver.image.ImageFormats;
import dev.lanewise.driver.image.ImageMemoryLayouts;
import dev.lanewise.driver.image.ImageObject;
import dev.lanewise.driver.image.ImageViewObject;
import dev.lanewise.driver.image.SamplerObject;
import dev.lanewise.driver.install.Installation;
import dev.lanewise.driver.memory.Buffer;
import dev.lanewise.driver.memory.DeviceMemory;
import dev.lanewise.driver.memory.Heap;
import dev.lanewise.driver.physical.Advertised;
import dev.lanewise.driver.physical.Instance;
import dev.lanewise.driver.physical.MatrixShapes;
import dev.lanewise.driver.physical.PhysicalDevice;
import dev.lanewise.driver.pipeline.Pipeline;
import dev.lanewise.driver.pipeline.PipelineCache;
import dev.lanewise.driver.pipeline.ShaderModule;
import dev.lanewise.driver.pipeline.VulkanComputePipeline;
import dev.lanewise.driver.queue.DeviceQueues;
import dev.lanewise.driver.queue.Fence;
import dev.lanewise.driver.queue.Queue;
import dev.lanewise.driver.queue.Semaphore;
import dev.lanewise.driver.session.Session;
import dev.lanewise.driver.transfer.Blits;
import dev.lanewise.driver.transfer.BufferImageCopies;
import dev.lanewise.driver.transfer.ImageClears;
import dev.lanewise.driver.transfer.ImageCopies;
import dev.lanewise.driver.wsi.Presentation;
import dev.lanewise.driver.wsi.Surface;
import dev.lanewise.driver.wsi.SurfaceQueries;
import dev.lanewise.driver.wsi.Swapchain;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lwjgl.system.Configuration;
import org.lwjgl.vulkan.VkInstanceCreateInfo;

/** The driver of this process, and the entry points that lead to all others. */
public final class Driver {
    /** The table, built on first use, since its classes need LWJGL to be set up. */
    private static final class Table {
        static final EntryPointTable ALL = new EntryPointTable(
                List.of(
                        Driver.class,
                        Instance.class,
                        PhysicalDevice.class,
                        MatrixShapes.class,
                        PrivateDataSlot.class,
                        Heap.class,
                        DeviceMemory.class,
                        Buffer.class,
                        ImageFormats.class,
                        ImageObject.class,
                        ImageMemoryLayouts.class,
                        ImageViewObject.class,
                        SamplerObject.class,
                        BufferView.class,
                        DescriptorSetLayout.class,
                        PipelineLayout.class,
                        DescriptorPool.class,
                        DescriptorSet.class,
                        DescriptorUpdateTemplate.class,
                        ShaderModule.class,
                        PipelineCache.class,
                        Pipeline.class,
                        VulkanComputePipeline.class,
                        CommandPool.class,
                        CommandBuffer.class,
                        BindingCommands.class,
                        Dispatches.class,
                        BufferTransfers.class,
                        BufferImageCopies.class,
                        ImageCopies.class,
                        Blits.class,
                        ImageClears.class,
                        Barriers.class,
                        Event.class,
                        QueryPool.class,
                        GraphicsPipeline.class,
                        RenderPassObject.class,
                        FramebufferObject.class,
                        RenderPassCommands.class,
                        DynamicState.class,
                        VertexBuffers.class,
                        DrawCommands.class,
                        OcclusionQueries.class,
                        Fence.class,
                        Semaphore.class,
                        Queue.class,
                        Surface.class,
                        SurfaceQueries.class,
                        Swapchain.class,
                        Presentation.class,
                        DeviceQueues.class),
                (entryPoint, failure) -> session().reportFailure(entryPoint, failure));
    }

    private static volatile @Nullable Supplier<Session> sessions;

    private Driver() {}

    /**
     * Starts the driver, and returns the address of its {@code vk_icdGetInstanceProcAddr}.
     *
     * @param folder the {@link Installation} that the shim was loaded from
     * @param source gives the session, whenever one is needed; it may throw if the options are wrong
     */
    public static long start(Path folder, Supplier<Session> source) {
        sessions = source;
        // A program in this JVM may have its own LWJGL, whose library no second class loader can load.
        Configuration.LIBRARY_NAME.set(
                folder.resolve(Installation.LWJGL_LIBRARY).toString());
        Configuration.MEMORY_BACKEND.set("ffm");
        Configuration.DISABLE_CHECKS.set(true);
        return entryPoints().address("vkGetInstanceProcAddr");
    }

    public static EntryPointTable entryPoints() {
        return Table.ALL;
    }

    private static Session session() {
        return Objects.requireNonNull(sessions).get();
    }

    public static long vkGetInstanceProcAddr(long instance, long name) {
        String text = Pointers.string(name);
        return entryPoints()
                .address(text.equals("vk_icdGetPhysicalDeviceProcAddr") ? "vkGetPhysicalDeviceProcAddr" : text);
    }

    /** The loader asks this about the commands that it does not know, to learn which take a physical device. */
    public static long vkGetPhysicalDeviceProcAddr(long instance, long name) {
        return addressIf(name, first -> first == PhysicalDevice.class);
    }

    public static long vkGetDeviceProcAddr(long device, long name) {
        return Pointers.string(name).equals("vkGetDeviceProcAddr")
                ? vkGetInstanceProcAddr(0, name)
                : addressIf(
                        name,
                        first -> first == LogicalDevice.class || first == Queue.class || first == CommandBuffer.class);
    }

    private static long addressIf(long name, Predicate<Class<?>> firstParameter) {
        Method method = entryPoints().method(Pointers.string(name));
        return method != null && firstParameter.test(method.getParameterTypes()[0])
                ? entryPoints().address(method.getName())
                : 0;
    }

    public static int vkEnumerateInstanceExtensionProperties(long layer, Out count, long properties) {
        return Instance.enumerate(extensions(session()), layer, count, properties);
    }

    public static int vkCreateInstance(VkInstanceCreateInfo info, long allocator, Out instance) {
        Session session = session();
        if (!Instance.hasAll(
                extensions(session),
                info.enabledExtensionCount(),
                Pointers.member(info, VkInstanceCreateInfo.PPENABLEDEXTENSIONNAMES))) {
            return VK_ERROR_EXTENSION_NOT_PRESENT;
        }
        instance.set(new Instance(session));
        return VK_SUCCESS;
    }

    private static List<Advertised.Extension> extensions(Session session) {
        return Advertised.extensions(
                Advertised.INSTANCE_EXTENSIONS, session.options().without());
    }
}
