package dev.lanewise.cli.exec;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.lwjgl.util.spvc.Spv.SpvOpLine;
import static org.lwjgl.util.spvc.Spv.SpvOpMemberName;
import static org.lwjgl.util.spvc.Spv.SpvOpModuleProcessed;
import static org.lwjgl.util.spvc.Spv.SpvOpName;
import static org.lwjgl.util.spvc.Spv.SpvOpNoLine;
import static org.lwjgl.util.spvc.Spv.SpvOpSource;
import static org.lwjgl.util.spvc.Spv.SpvOpSourceContinued;
import static org.lwjgl.util.spvc.Spv.SpvOpSourceExtension;
import static org.lwjgl.util.spvc.Spv.SpvOpString;
import static org.lwjgl.vulkan.EXTDebugUtils.vkSetDebugUtilsObjectNameEXT;
import static org.lwjgl.vulkan.VK10.VK_ACCESS_MEMORY_READ_BIT;
import static org.lwjgl.vulkan.VK10.VK_ACCESS_MEMORY_WRITE_BIT;
import static org.lwjgl.vulkan.VK10.VK_BUFFER_USAGE_INDEX_BUFFER_BIT;
import static org.lwjgl.vulkan.VK10.VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT;
import static org.lwjgl.vulkan.VK10.VK_BUFFER_USAGE_STORAGE_BUFFER_BIT;
import static org.lwjgl.vulkan.VK10.VK_BUFFER_USAGE_STORAGE_TEXEL_BUFFER_BIT;
import static org.lwjgl.vulkan.VK10.VK_BUFFER_USAGE_TRANSFER_DST_BIT;
import static org.lwjgl.vulkan.VK10.VK_BUFFER_USAGE_TRANSFER_SRC_BIT;
import static org.lwjgl.vulkan.VK10.VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT;
import static org.lwjgl.vulkan.VK10.VK_BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT;
import static org.lwjgl.vulkan.VK10.VK_BUFFER_USAGE_VERTEX_BUFFER_BIT;
import static org.lwjgl.vulkan.VK10.VK_COMMAND_BUFFER_LEVEL_PRIMARY;
import static org.lwjgl.vulkan.VK10.VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT;
import static org.lwjgl.vulkan.VK10.VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT;
import static org.lwjgl.vulkan.VK10.VK_DESCRIPTOR_TYPE_STORAGE_BUFFER;
import static org.lwjgl.vulkan.VK10.VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
import static org.lwjgl.vulkan.VK10.VK_NULL_HANDLE;
import static org.lwjgl.vulkan.VK10.VK_PIPELINE_BIND_POINT_COMPUTE;
import static org.lwjgl.vulkan.VK10.VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
import static org.lwjgl.vulkan.VK10.VK_PIPELINE_STAGE_HOST_BIT;
import static org.lwjgl.vulkan.VK10.VK_SHADER_STAGE_ALL;
import static org.lwjgl.vulkan.VK10.VK_SHADER_STAGE_COMPUTE_BIT;
import static org.lwjgl.vulkan.VK10.VK_SUCCESS;
import static org.lwjgl.vulkan.VK10.VK_WHOLE_SIZE;
import static org.lwjgl.vulkan.VK10.vkAllocateCommandBuffers;
import static org.lwjgl.vulkan.VK10.vkAllocateDescriptorSets;
import static org.lwjgl.vulkan.VK10.vkBeginCommandBuffer;
import static org.lwjgl.vulkan.VK10.vkBindBufferMemory;
import static org.lwjgl.vulkan.VK10.vkCmdBindDescriptorSets;
import static org.lwjgl.vulkan.VK10.vkCmdBindPipeline;
import static org.lwjgl.vulkan.VK10.vkCmdDispatch;
import static org.lwjgl.vulkan.VK10.vkCmdPipelineBarrier;
import static org.lwjgl.vulkan.VK10.vkCmdPushConstants;
import static org.lwjgl.vulkan.VK10.vkCreateComputePipelines;
import static org.lwjgl.vulkan.VK10.vkCreateDevice;
import static org.lwjgl.vulkan.VK10.vkCreateInstance;
import static org.lwjgl.vulkan.VK10.vkDestroyDevice;
import static org.lwjgl.vulkan.VK10.vkDestroyInstance;
import static org.lwjgl.vulkan.VK10.vkDeviceWaitIdle;
import static org.lwjgl.vulkan.VK10.vkEndCommandBuffer;
import static org.lwjgl.vulkan.VK10.vkEnumerateDeviceExtensionProperties;
import static org.lwjgl.vulkan.VK10.vkEnumerateInstanceExtensionProperties;
import static org.lwjgl.vulkan.VK10.vkEnumeratePhysicalDevices;
import static org.lwjgl.vulkan.VK10.vkGetDeviceQueue;
import static org.lwjgl.vulkan.VK10.vkGetPhysicalDeviceMemoryProperties;
import static org.lwjgl.vulkan.VK10.vkGetPhysicalDeviceQueueFamilyProperties;
import static org.lwjgl.vulkan.VK10.vkMapMemory;
import static org.lwjgl.vulkan.VK10.vkQueueSubmit;
import static org.lwjgl.vulkan.VK10.vkQueueWaitIdle;
import static org.lwjgl.vulkan.VK10.vkUpdateDescriptorSets;
import static org.lwjgl.vulkan.VK11.vkGetPhysicalDeviceFeatures2;
import static org.lwjgl.vulkan.VK12.VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT;
import static org.lwjgl.vulkan.VK12.VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT;
import static org.lwjgl.vulkan.VK12.vkGetBufferDeviceAddress;
import static org.lwjgl.vulkan.VK13.VK_API_VERSION_1_3;

import dev.lanewise.compiler.ShaderLoader;
import dev.lanewise.compiler.ShaderOptions;
import dev.lanewise.driver.api.Libc;
import dev.lanewise.driver.install.Installation;
import dev.lanewise.driver.pipeline.ProgramModule;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.nio.LongBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.lwjgl.PointerBuffer;
import org.lwjgl.system.MemoryStack;
import org.lwjgl.vulkan.VK;
import org.lwjgl.vulkan.VK10;
import org.lwjgl.vulkan.VkAllocationCallbacks;
import org.lwjgl.vulkan.VkApplicationInfo;
import org.lwjgl.vulkan.VkBufferCreateInfo;
import org.lwjgl.vulkan.VkBufferDeviceAddressInfo;
import org.lwjgl.vulkan.VkCommandBuffer;
import org.lwjgl.vulkan.VkCommandBufferAllocateInfo;
import org.lwjgl.vulkan.VkCommandBufferBeginInfo;
import org.lwjgl.vulkan.VkCommandBufferInheritanceInfo;
import org.lwjgl.vulkan.VkCommandPoolCreateInfo;
import org.lwjgl.vulkan.VkComputePipelineCreateInfo;
import org.lwjgl.vulkan.VkDebugUtilsObjectNameInfoEXT;
import org.lwjgl.vulkan.VkDescriptorBufferInfo;
import org.lwjgl.vulkan.VkDescriptorPoolCreateInfo;
import org.lwjgl.vulkan.VkDescriptorPoolSize;
import org.lwjgl.vulkan.VkDescriptorSetAllocateInfo;
import org.lwjgl.vulkan.VkDescriptorSetLayoutBinding;
import org.lwjgl.vulkan.VkDescriptorSetLayoutCreateInfo;
import org.lwjgl.vulkan.VkDevice;
import org.lwjgl.vulkan.VkDeviceCreateInfo;
import org.lwjgl.vulkan.VkDeviceQueueCreateInfo;
import org.lwjgl.vulkan.VkExtensionProperties;
import org.lwjgl.vulkan.VkInstance;
import org.lwjgl.vulkan.VkInstanceCreateInfo;
import org.lwjgl.vulkan.VkMemoryAllocateFlagsInfo;
import org.lwjgl.vulkan.VkMemoryAllocateInfo;
import org.lwjgl.vulkan.VkMemoryBarrier;
import org.lwjgl.vulkan.VkPhysicalDevice;
import org.lwjgl.vulkan.VkPhysicalDeviceFeatures2;
import org.lwjgl.vulkan.VkPhysicalDeviceMemoryProperties;
import org.lwjgl.vulkan.VkPhysicalDeviceVulkan11Features;
import org.lwjgl.vulkan.VkPhysicalDeviceVulkan12Features;
import org.lwjgl.vulkan.VkPhysicalDeviceVulkan13Features;
import org.lwjgl.vulkan.VkPipelineLayoutCreateInfo;
import org.lwjgl.vulkan.VkPushConstantRange;
import org.lwjgl.vulkan.VkQueue;
import org.lwjgl.vulkan.VkQueueFamilyProperties;
import org.lwjgl.vulkan.VkShaderModuleCreateInfo;
import org.lwjgl.vulkan.VkSubmitInfo;
import org.lwjgl.vulkan.VkWriteDescriptorSet;

/**
 * A Vulkan device for a test, opened through the system's loader with every feature but the robust ones. It records into
 * {@link #cmd}. Structures come from {@link #stack}, and what is left undestroyed goes with the device.
 */
public final class Gpu implements AutoCloseable {
    private static final int USAGE = VK_BUFFER_USAGE_TRANSFER_SRC_BIT
            | VK_BUFFER_USAGE_TRANSFER_DST_BIT
            | VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT
            | VK_BUFFER_USAGE_STORAGE_BUFFER_BIT
            | VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT
            | VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT
            | VK_BUFFER_USAGE_VERTEX_BUFFER_BIT
            | VK_BUFFER_USAGE_INDEX_BUFFER_BIT
            | VK_BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT
            | VK_BUFFER_USAGE_STORAGE_TEXEL_BUFFER_BIT;

    /** The shape of the {@code vkCreate} functions. */
    public interface Constructor<I> {
        int create(VkDevice device, I info, VkAllocationCallbacks allocator, LongBuffer handle);
    }

    /** A buffer in mapped memory. */
    public record Buffer(long handle, long memory, MemorySegment bytes) {
        public int[] words() {
            return bytes.toArray(JAVA_INT);
        }
    }

    /** A compute pipeline, whose layout has one set and 128 bytes of push constants. */
    public record Kernel(long pipeline, long layout, long setLayout) {}

    public final MemoryStack stack = MemoryStack.create(4 << 20).push();
    public final VkInstance instance;
    public final VkPhysicalDevice physical;
    public final VkDevice device;
    public final VkQueue queue;
    public VkCommandBuffer cmd;

    private final JournalFolder journals;
    private final long commandPool;
    private final long descriptorPool;

    /** Opens Lanewise, with options as for {@code lanewise driver}. */
    public static Gpu open(String... options) {
        assumeTrue(System.getProperty("os.name").equals("Linux"), "the driver needs Linux");
        return new Gpu(
                Installation.prepare(DriverTraining.class).environment().get("VK_DRIVER_FILES"), List.of(options));
    }

    /** Opens lavapipe, or skips the test. {@code -Dlanewise.peer=MANIFEST} puts another driver in its place. */
    public static Gpu lavapipe() {
        if (System.getProperty("lanewise.peer") != null) {
            return new Gpu(System.getProperty("lanewise.peer"), List.of());
        }
        File[] found = new File("/usr/share/vulkan/icd.d").listFiles((_, name) -> name.startsWith("lvp_"));
        assumeTrue(found != null && found.length > 0, "lavapipe is not installed");
        return new Gpu(found[0].getPath(), List.of());
    }

    /** Opens the driver that the environment names, as a program does. */
    public static Gpu ofEnvironment() {
        return new Gpu(null, List.of());
    }

    private Gpu(String manifest, List<String> options) {
        try {
            journals = new JournalFolder();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if (manifest != null) {
            setenv("VK_DRIVER_FILES", manifest);
            setenv("VK_ICD_FILENAMES", manifest);
            setenv(
                    ProgramOptions.VARIABLE,
                    ShellWords.join(options) + " --journal "
                            + ShellWords.quote(journals.path().toString()));
        }
        assumeTrue(hasLoader(), "the Vulkan loader is not installed");
        PointerBuffer handle = stack.mallocPointer(1);
        VkInstanceCreateInfo info = VkInstanceCreateInfo.calloc(stack)
                .sType$Default()
                .pApplicationInfo(
                        VkApplicationInfo.calloc(stack).sType$Default().apiVersion(VK_API_VERSION_1_3))
                .ppEnabledExtensionNames(instanceExtensions());
        ok(vkCreateInstance(info, null, handle));
        instance = new VkInstance(handle.get(0), info);
        ok(vkEnumeratePhysicalDevices(instance, stack.ints(1), handle));
        physical = new VkPhysicalDevice(handle.get(0), instance);
        VkDeviceCreateInfo deviceInfo = deviceInfo();
        ok(vkCreateDevice(physical, deviceInfo, null, handle));
        device = new VkDevice(handle.get(0), physical, deviceInfo);
        queue = queue(0);
        commandPool = create(
                VK10::vkCreateCommandPool,
                VkCommandPoolCreateInfo.calloc(stack)
                        .sType$Default()
                        .flags(VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT));
        VkDescriptorPoolSize.Buffer sizes = VkDescriptorPoolSize.calloc(VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT + 1, stack);
        for (int type = 0; type < sizes.capacity(); type++) {
            sizes.get(type).type(type).descriptorCount(4096);
        }
        descriptorPool = create(
                VK10::vkCreateDescriptorPool,
                VkDescriptorPoolCreateInfo.calloc(stack)
                        .sType$Default()
                        .maxSets(4096)
                        .pPoolSizes(sizes));
        cmd = begin(VK_COMMAND_BUFFER_LEVEL_PRIMARY);
    }

    private static boolean hasLoader() {
        try {
            return VK.getFunctionProvider() != null;
        } catch (LinkageError _) {
            return false;
        }
    }

    private static void setenv(String name, String value) {
        try (Arena arena = Arena.ofConfined()) {
            Libc.call(
                    "setenv",
                    arena.allocateFrom(name).address(),
                    arena.allocateFrom(value).address(),
                    1);
        }
    }

    private PointerBuffer instanceExtensions() {
        IntBuffer count = stack.ints(64);
        VkExtensionProperties.Buffer all = VkExtensionProperties.calloc(count.get(0), stack);
        ok(vkEnumerateInstanceExtensionProperties((ByteBuffer) null, count, all));
        return names(all.limit(count.get(0)));
    }

    private PointerBuffer names(VkExtensionProperties.Buffer extensions) {
        PointerBuffer names = stack.mallocPointer(extensions.remaining());
        extensions.forEach(extension -> names.put(extension.address()));
        return names.flip();
    }

    /** Returns what the device was created with. */
    public VkDeviceCreateInfo deviceInfo() {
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
        IntBuffer count = stack.ints(512);
        VkExtensionProperties.Buffer extensions = VkExtensionProperties.calloc(count.get(0), stack);
        ok(vkEnumerateDeviceExtensionProperties(physical, (ByteBuffer) null, count, extensions));
        VkQueueFamilyProperties.Buffer family = VkQueueFamilyProperties.calloc(1, stack);
        vkGetPhysicalDeviceQueueFamilyProperties(physical, stack.ints(1), family);
        return VkDeviceCreateInfo.calloc(stack)
                .sType$Default()
                .pNext(features)
                .ppEnabledExtensionNames(names(extensions.limit(count.get(0))))
                .pQueueCreateInfos(VkDeviceQueueCreateInfo.calloc(1, stack)
                        .sType$Default()
                        .pQueuePriorities(stack.callocFloat(family.queueCount())));
    }

    public static void ok(int result) {
        assertEquals(VK_SUCCESS, result);
    }

    public <I> long create(Constructor<I> constructor, I info) {
        LongBuffer handle = stack.mallocLong(1);
        ok(constructor.create(device, info, null, handle));
        return handle.get(0);
    }

    public VkQueue queue(int index) {
        PointerBuffer handle = stack.mallocPointer(1);
        vkGetDeviceQueue(device, 0, index, handle);
        return new VkQueue(handle.get(0), device);
    }

    /** Returns a new command buffer that is being recorded. */
    public VkCommandBuffer begin(int level) {
        PointerBuffer handle = stack.mallocPointer(1);
        ok(vkAllocateCommandBuffers(
                device,
                VkCommandBufferAllocateInfo.calloc(stack)
                        .sType$Default()
                        .commandPool(commandPool)
                        .level(level)
                        .commandBufferCount(1),
                handle));
        VkCommandBuffer buffer = new VkCommandBuffer(handle.get(0), device);
        ok(vkBeginCommandBuffer(
                buffer,
                VkCommandBufferBeginInfo.calloc(stack)
                        .sType$Default()
                        .pInheritanceInfo(
                                VkCommandBufferInheritanceInfo.calloc(stack).sType$Default())));
        return buffer;
    }

    /** Allocates memory that the host can map. */
    public long allocate(long bytes) {
        VkPhysicalDeviceMemoryProperties memory = VkPhysicalDeviceMemoryProperties.calloc(stack);
        vkGetPhysicalDeviceMemoryProperties(physical, memory);
        int type = 0;
        while ((memory.memoryTypes(type).propertyFlags() & VK_MEMORY_PROPERTY_HOST_COHERENT_BIT) == 0) {
            type++;
        }
        return create(
                VK10::vkAllocateMemory,
                VkMemoryAllocateInfo.calloc(stack)
                        .sType$Default()
                        .allocationSize(bytes)
                        .memoryTypeIndex(type)
                        .pNext(VkMemoryAllocateFlagsInfo.calloc(stack)
                                .sType$Default()
                                .flags(VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT)));
    }

    /** Returns a buffer over a part of some memory. */
    public Buffer buffer(long memory, long offset, long bytes) {
        long handle = create(
                VK10::vkCreateBuffer,
                VkBufferCreateInfo.calloc(stack).sType$Default().size(bytes).usage(USAGE));
        ok(vkBindBufferMemory(device, handle, memory, offset));
        PointerBuffer mapped = stack.mallocPointer(1);
        ok(vkMapMemory(device, memory, offset, bytes, 0, mapped));
        return new Buffer(handle, memory, MemorySegment.ofAddress(mapped.get(0)).reinterpret(bytes));
    }

    /** Returns a buffer that nothing has written. */
    public Buffer unwritten(long bytes) {
        return buffer(allocate(bytes), 0, bytes);
    }

    public Buffer buffer(int... words) {
        Buffer buffer = unwritten(4L * words.length);
        buffer.bytes().copyFrom(MemorySegment.ofArray(words));
        return buffer;
    }

    public long address(Buffer buffer) {
        return vkGetBufferDeviceAddress(
                device, VkBufferDeviceAddressInfo.calloc(stack).sType$Default().buffer(buffer.handle()));
    }

    /** Compiles GLSL, with lines. The text needs no {@code #version}, and its first line is line 1 of {@code name}, such as "a.comp". */
    public static int[] spirv(String name, String text) {
        try (JournalFolder scratch = new JournalFolder()) {
            Path file = Files.writeString(
                    scratch.path().resolve(name),
                    "#version 460\n#extension GL_GOOGLE_cpp_style_line_directive : require\n#line 1 \"" + name + "\"\n"
                            + text);
            return ShaderLoader.load(file, ShaderOptions.DEFAULT).words();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns a module without its names, source and lines, as a release build has it. */
    public static int[] stripped(int[] spirv) {
        Set<Integer> debug = Set.of(
                SpvOpSource,
                SpvOpSourceContinued,
                SpvOpSourceExtension,
                SpvOpName,
                SpvOpMemberName,
                SpvOpString,
                SpvOpLine,
                SpvOpNoLine,
                SpvOpModuleProcessed);
        IntBuffer kept = IntBuffer.allocate(spirv.length).put(spirv, 0, 5);
        for (int at = 5; at < spirv.length; at += spirv[at] >>> 16) {
            kept.put(spirv, at, debug.contains(spirv[at] & 0xFFFF) ? 0 : spirv[at] >>> 16);
        }
        return Arrays.copyOf(kept.array(), kept.position());
    }

    public void name(int type, long handle, String name) {
        ok(vkSetDebugUtilsObjectNameEXT(
                device,
                VkDebugUtilsObjectNameInfoEXT.calloc(stack)
                        .sType$Default()
                        .objectType(type)
                        .objectHandle(handle)
                        .pObjectName(stack.UTF8(name))));
    }

    public long module(int[] spirv) {
        ByteBuffer code = stack.malloc(4, 4 * spirv.length);
        code.asIntBuffer().put(spirv);
        return create(
                VK10::vkCreateShaderModule,
                VkShaderModuleCreateInfo.calloc(stack).sType$Default().pCode(code));
    }

    /** Returns the description of a set whose bindings, from 0, each hold one descriptor of these types. */
    public VkDescriptorSetLayoutCreateInfo setLayoutInfo(int... types) {
        VkDescriptorSetLayoutBinding.Buffer bindings = VkDescriptorSetLayoutBinding.calloc(types.length, stack);
        for (int n = 0; n < types.length; n++) {
            bindings.get(n)
                    .binding(n)
                    .descriptorType(types[n])
                    .descriptorCount(1)
                    .stageFlags(VK_SHADER_STAGE_ALL);
        }
        return VkDescriptorSetLayoutCreateInfo.calloc(stack).sType$Default().pBindings(bindings);
    }

    public long pipelineLayout(long setLayout) {
        return create(
                VK10::vkCreatePipelineLayout,
                VkPipelineLayoutCreateInfo.calloc(stack)
                        .sType$Default()
                        .pSetLayouts(stack.longs(setLayout))
                        .pPushConstantRanges(VkPushConstantRange.calloc(1, stack)
                                .stageFlags(VK_SHADER_STAGE_ALL)
                                .size(128)));
    }

    public VkComputePipelineCreateInfo.Buffer pipelineInfo(int[] spirv, long layout) {
        VkComputePipelineCreateInfo.Buffer info =
                VkComputePipelineCreateInfo.calloc(1, stack).sType$Default().layout(layout);
        info.stage()
                .sType$Default()
                .stage(VK_SHADER_STAGE_COMPUTE_BIT)
                .module(module(spirv))
                .pName(stack.UTF8("main"));
        return info;
    }

    /** Returns a pipeline, whose description may be changed first. */
    public Kernel kernel(
            int[] spirv, VkDescriptorSetLayoutCreateInfo set, Consumer<VkComputePipelineCreateInfo> change) {
        long setLayout = create(VK10::vkCreateDescriptorSetLayout, set);
        long layout = pipelineLayout(setLayout);
        VkComputePipelineCreateInfo.Buffer info = pipelineInfo(spirv, layout);
        change.accept(info.get(0));
        LongBuffer handle = stack.mallocLong(1);
        assertEquals(
                VK_SUCCESS,
                vkCreateComputePipelines(device, 0, info, null, handle),
                () -> findings().toString());
        return new Kernel(handle.get(0), layout, setLayout);
    }

    public Kernel kernel(String glsl, VkDescriptorSetLayoutCreateInfo set) {
        return kernel(spirv("a.comp", glsl), set, _ -> {});
    }

    /** Returns a pipeline with four storage buffers. */
    public Kernel kernel(String glsl) {
        return kernel(glsl, storageBuffers());
    }

    public VkDescriptorSetLayoutCreateInfo storageBuffers() {
        return setLayoutInfo(IntStream.range(0, 4)
                .map(_ -> VK_DESCRIPTOR_TYPE_STORAGE_BUFFER)
                .toArray());
    }

    public long descriptorSet(long setLayout) {
        LongBuffer set = stack.mallocLong(1);
        ok(vkAllocateDescriptorSets(
                device,
                VkDescriptorSetAllocateInfo.calloc(stack)
                        .sType$Default()
                        .descriptorPool(descriptorPool)
                        .pSetLayouts(stack.longs(setLayout)),
                set));
        return set.get(0);
    }

    /** Returns the write of a range of a buffer to a binding. */
    public VkWriteDescriptorSet.Buffer write(long set, int binding, int type, Buffer buffer, long offset, long range) {
        return VkWriteDescriptorSet.calloc(1, stack)
                .sType$Default()
                .dstSet(set)
                .dstBinding(binding)
                .descriptorType(type)
                .descriptorCount(1)
                .pBufferInfo(VkDescriptorBufferInfo.calloc(1, stack)
                        .buffer(buffer.handle())
                        .offset(offset)
                        .range(range));
    }

    public void bind(Kernel kernel, long set, int... dynamicOffsets) {
        vkCmdBindPipeline(cmd, VK_PIPELINE_BIND_POINT_COMPUTE, kernel.pipeline());
        vkCmdBindDescriptorSets(
                cmd, VK_PIPELINE_BIND_POINT_COMPUTE, kernel.layout(), 0, stack.longs(set), stack.ints(dynamicOffsets));
    }

    /** Binds a pipeline, and whole storage buffers from binding 0. */
    public void bind(Kernel kernel, Buffer... buffers) {
        long set = descriptorSet(kernel.setLayout());
        for (int n = 0; n < buffers.length; n++) {
            vkUpdateDescriptorSets(
                    device, write(set, n, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, buffers[n], 0, VK_WHOLE_SIZE), null);
        }
        bind(kernel, set);
    }

    public void push(Kernel kernel, int... words) {
        vkCmdPushConstants(cmd, kernel.layout(), VK_SHADER_STAGE_ALL, 0, words);
    }

    public void dispatch(Kernel kernel, int groups, Buffer... buffers) {
        bind(kernel, buffers);
        vkCmdDispatch(cmd, groups, 1, 1);
    }

    /** Records a barrier between everything, the host included. */
    public void barrier() {
        vkCmdPipelineBarrier(
                cmd,
                VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                VK_PIPELINE_STAGE_ALL_COMMANDS_BIT | VK_PIPELINE_STAGE_HOST_BIT,
                0,
                VkMemoryBarrier.calloc(1, stack)
                        .sType$Default()
                        .srcAccessMask(VK_ACCESS_MEMORY_WRITE_BIT)
                        .dstAccessMask(VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT),
                null,
                null);
    }

    /** Ends {@link #cmd}, begins another, and returns the batch that would submit the first. */
    public VkSubmitInfo batch() {
        ok(vkEndCommandBuffer(cmd));
        VkSubmitInfo info = VkSubmitInfo.calloc(stack).sType$Default().pCommandBuffers(stack.pointers(cmd));
        cmd = begin(VK_COMMAND_BUFFER_LEVEL_PRIMARY);
        return info;
    }

    /** Submits what is recorded, after a last barrier, and returns the result of waiting for it. */
    public int tryFinish() {
        barrier();
        ok(vkQueueSubmit(queue, batch(), VK_NULL_HANDLE));
        return vkQueueWaitIdle(queue);
    }

    public void finish() {
        assertEquals(VK_SUCCESS, tryFinish(), () -> findings().toString());
    }

    /** Returns what Lanewise has found so far. */
    public List<Finding> findings() {
        try {
            journals.update();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return journals.findings().stream()
                .map(found -> ProgramModule.resolve(found.finding()))
                .toList();
    }

    /** Returns the only finding, which must be of this kind. */
    public Finding finding(Kind kind) {
        assertEquals(
                List.of(kind),
                findings().stream().map(Finding::kind).toList(),
                () -> findings().toString());
        return findings().getFirst();
    }

    @Override
    public void close() {
        vkDeviceWaitIdle(device);
        vkDestroyDevice(device, null);
        vkDestroyInstance(instance, null);
        journals.close();
    }
}
