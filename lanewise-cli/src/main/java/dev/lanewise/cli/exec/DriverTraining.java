package dev.lanewise.cli.exec;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.lwjgl.vulkan.VK10.VK_ACCESS_SHADER_READ_BIT;
import static org.lwjgl.vulkan.VK10.VK_ACCESS_SHADER_WRITE_BIT;
import static org.lwjgl.vulkan.VK10.VK_DESCRIPTOR_TYPE_STORAGE_BUFFER;
import static org.lwjgl.vulkan.VK10.VK_FORMAT_R8G8B8A8_UNORM;
import static org.lwjgl.vulkan.VK10.VK_PIPELINE_BIND_POINT_COMPUTE;
import static org.lwjgl.vulkan.VK10.VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT;
import static org.lwjgl.vulkan.VK10.VK_SHADER_STAGE_COMPUTE_BIT;
import static org.lwjgl.vulkan.VK10.VK_TRUE;

import dev.lanewise.compiler.Language;
import dev.lanewise.compiler.ShaderLoader;
import dev.lanewise.compiler.ShaderOptions;
import dev.lanewise.compiler.SourceText;
import dev.lanewise.compiler.Stage;
import dev.lanewise.driver.Driver;
import dev.lanewise.driver.api.Libc;
import java.io.File;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import org.lwjgl.system.MemoryStack;
import org.lwjgl.system.Struct;
import org.lwjgl.vulkan.VkBufferCreateInfo;
import org.lwjgl.vulkan.VkCommandBufferAllocateInfo;
import org.lwjgl.vulkan.VkCommandBufferBeginInfo;
import org.lwjgl.vulkan.VkCommandPoolCreateInfo;
import org.lwjgl.vulkan.VkComputePipelineCreateInfo;
import org.lwjgl.vulkan.VkDescriptorBufferInfo;
import org.lwjgl.vulkan.VkDescriptorPoolCreateInfo;
import org.lwjgl.vulkan.VkDescriptorSetAllocateInfo;
import org.lwjgl.vulkan.VkDescriptorSetLayoutBinding;
import org.lwjgl.vulkan.VkDescriptorSetLayoutCreateInfo;
import org.lwjgl.vulkan.VkDeviceCreateInfo;
import org.lwjgl.vulkan.VkFenceCreateInfo;
import org.lwjgl.vulkan.VkInstanceCreateInfo;
import org.lwjgl.vulkan.VkMemoryAllocateInfo;
import org.lwjgl.vulkan.VkMemoryBarrier;
import org.lwjgl.vulkan.VkPhysicalDeviceFeatures2;
import org.lwjgl.vulkan.VkPhysicalDeviceProperties2;
import org.lwjgl.vulkan.VkPhysicalDeviceVulkan12Features;
import org.lwjgl.vulkan.VkPhysicalDeviceVulkan12Properties;
import org.lwjgl.vulkan.VkPipelineLayoutCreateInfo;
import org.lwjgl.vulkan.VkShaderModuleCreateInfo;
import org.lwjgl.vulkan.VkSpecializationInfo;
import org.lwjgl.vulkan.VkSpecializationMapEntry;
import org.lwjgl.vulkan.VkSubmitInfo;
import org.lwjgl.vulkan.VkWriteDescriptorSet;

/** Uses the driver as a compute program does, but without a loader, so that the JDK can cache the classes that this needs. */
public final class DriverTraining {
    /** It has a race and goes out of bounds, so that reports are trained too. */
    private static final String SHADER = """
            #version 460
            #extension GL_KHR_shader_subgroup_arithmetic : require
            #extension GL_EXT_shader_explicit_arithmetic_types : require
            layout(local_size_x_id = 0) in;
            layout(binding = 0) buffer Data { float data[]; };
            layout(binding = 1) buffer Halves { f16vec2 halves[]; };
            layout(push_constant) uniform Push { uint count; };
            shared float sums[64];
            void main() {
                float sum = 0;
                for (uint at = gl_LocalInvocationIndex; at < count; at += gl_WorkGroupSize.x) { sum += exp(data[at]) * halves[at / 2].x; }
                sums[gl_LocalInvocationIndex] = subgroupAdd(sum);
                barrier();
                if (gl_LocalInvocationIndex < 2) { data[gl_GlobalInvocationID.x % count] = sums[63] / float(count); }
            }
            """;

    private static final Pattern STRUCTURE = Pattern.compile("org/lwjgl/vulkan/Vk\\w+");
    private static final int BYTES = 1024;
    private static final int MAX_ARGUMENTS = 10;

    private static final MethodHandle CALL = Linker.nativeLinker()
            .downcallHandle(FunctionDescriptor.of(
                    JAVA_LONG, Collections.nCopies(MAX_ARGUMENTS, JAVA_LONG).toArray(new MemoryLayout[0])))
            .asSpreader(long[].class, MAX_ARGUMENTS);

    private final Arena arena = Arena.ofAuto();
    private final MemorySegment out = arena.allocate(16 << 10, 8);
    private long device;

    private DriverTraining() {}

    /** Takes the folder of an installation. */
    public static void main(String[] arguments) throws Throwable {
        int[] spirv = ShaderLoader.load(
                        Language.GLSL,
                        new SourceText("a.comp", 1, SHADER),
                        ShaderOptions.DEFAULT.withStage(Stage.COMPUTE))
                .words();
        for (String mode : List.of("RUN", "SWEEP", "RECORD")) {
            try (JournalFolder journals = new JournalFolder();
                    Arena arena = Arena.ofConfined()) {
                String words = ShellWords.join(List.of(
                        "--subgroup-size",
                        "32",
                        "--layout",
                        "linear",
                        "--timeout=9s",
                        "--mode=" + mode,
                        "--journal=" + journals.path()));
                Libc.call(
                        "setenv",
                        arena.allocateFrom(ProgramOptions.VARIABLE).address(),
                        arena.allocateFrom(words).address(),
                        1);
                DriverMain.start(arguments[0]);
                new DriverTraining().run(spirv);
            }
        }
        loadTheRest();
        System.exit(0);
    }

    /** Loads the driver's other classes, and the structures that they name. */
    private static void loadTheRest() throws IOException, URISyntaxException, ClassNotFoundException {
        try (JarFile jar = new JarFile(new File(
                Driver.class.getProtectionDomain().getCodeSource().getLocation().toURI()))) {
            for (JarEntry entry : jar.stream()
                    .filter(each -> each.getName().matches("dev/[\\w/$]+\\.class"))
                    .toList()) {
                List<String> names = new ArrayList<>(List.of(entry.getName().replace(".class", "")));
                STRUCTURE
                        .matcher(new String(jar.getInputStream(entry).readAllBytes(), UTF_8))
                        .results()
                        .forEach(found -> names.add(found.group()));
                for (String name : names) {
                    Class.forName(name.replace('/', '.'), false, Driver.class.getClassLoader());
                }
            }
        }
    }

    private long call(String entryPoint, long... arguments) throws Throwable {
        return (long) CALL.invoke(
                MemorySegment.ofAddress(Driver.entryPoints().address(entryPoint)),
                Arrays.copyOf(arguments, MAX_ARGUMENTS));
    }

    private long create(String entryPoint, Struct<?> info) throws Throwable {
        call(entryPoint, device, info.address(), 0, out.address());
        return out.get(JAVA_LONG, 0);
    }

    private long array(long... values) {
        return arena.allocateFrom(JAVA_LONG, values).address();
    }

    private void run(int[] spirv) throws Throwable {
        MemoryStack stack = MemoryStack.create(1 << 20).push();
        for (String name : Driver.entryPoints().names()) {
            call("vkGetDeviceProcAddr", 0, arena.allocateFrom(name).address());
        }
        call("vkEnumerateInstanceExtensionProperties", 0, array(32), out.address());
        call("vkCreateInstance", VkInstanceCreateInfo.calloc(stack).address(), 0, out.address());
        long instance = out.get(JAVA_LONG, 0);
        call("vkEnumeratePhysicalDevices", instance, array(1), out.address());
        long physical = out.get(JAVA_LONG, 0);
        VkPhysicalDeviceFeatures2 features = VkPhysicalDeviceFeatures2.calloc(stack)
                .sType$Default()
                .pNext(VkPhysicalDeviceVulkan12Features.calloc(stack).sType$Default());
        call("vkGetPhysicalDeviceFeatures2", physical, features.address());
        call(
                "vkGetPhysicalDeviceProperties2",
                physical,
                VkPhysicalDeviceProperties2.calloc(stack)
                        .pNext(VkPhysicalDeviceVulkan12Properties.calloc(stack).sType$Default())
                        .address());
        call("vkGetPhysicalDeviceMemoryProperties", physical, out.address());
        call("vkGetPhysicalDeviceQueueFamilyProperties", physical, array(1), out.address());
        call("vkGetPhysicalDeviceFormatProperties", physical, VK_FORMAT_R8G8B8A8_UNORM, out.address());
        call(
                "vkCreateDevice",
                physical,
                VkDeviceCreateInfo.calloc(stack).pNext(features).address(),
                0,
                out.address());
        device = out.get(JAVA_LONG, 0);
        long commands = record(stack, spirv);
        call("vkGetDeviceQueue", device, 0, 0, out.address());
        long queue = out.get(JAVA_LONG, 0);
        long fence = create("vkCreateFence", VkFenceCreateInfo.calloc(stack));
        call(
                "vkQueueSubmit",
                queue,
                1,
                VkSubmitInfo.calloc(stack)
                        .pCommandBuffers(stack.pointers(commands))
                        .address(),
                fence);
        call("vkWaitForFences", device, 1, array(fence), VK_TRUE, -1);
        call("vkQueueWaitIdle", queue);
        call("vkDestroyDevice", device, 0);
        call("vkDestroyInstance", instance, 0);
    }

    private long record(MemoryStack stack, int[] spirv) throws Throwable {
        long buffer = create("vkCreateBuffer", VkBufferCreateInfo.calloc(stack).size(BYTES));
        call("vkGetBufferMemoryRequirements", device, buffer, out.address());
        long memory =
                create("vkAllocateMemory", VkMemoryAllocateInfo.calloc(stack).allocationSize(BYTES));
        call("vkBindBufferMemory", device, buffer, memory, 0);
        call("vkMapMemory", device, memory, 0, BYTES, 0, out.address());
        VkDescriptorSetLayoutBinding.Buffer bindings = VkDescriptorSetLayoutBinding.calloc(2, stack);
        VkDescriptorBufferInfo.Buffer halves = VkDescriptorBufferInfo.calloc(2, stack);
        for (int n = 0; n < 2; n++) {
            bindings.get(n)
                    .binding(n)
                    .descriptorType(VK_DESCRIPTOR_TYPE_STORAGE_BUFFER)
                    .descriptorCount(1);
            halves.get(n).set(buffer, n * (BYTES / 2L), BYTES / 2);
        }
        long setLayout = create(
                "vkCreateDescriptorSetLayout",
                VkDescriptorSetLayoutCreateInfo.calloc(stack).pBindings(bindings));
        long layout = create(
                "vkCreatePipelineLayout",
                VkPipelineLayoutCreateInfo.calloc(stack).pSetLayouts(stack.longs(setLayout)));
        long pool = create("vkCreateDescriptorPool", VkDescriptorPoolCreateInfo.calloc(stack));
        call(
                "vkAllocateDescriptorSets",
                device,
                VkDescriptorSetAllocateInfo.calloc(stack)
                        .descriptorPool(pool)
                        .pSetLayouts(stack.longs(setLayout))
                        .address(),
                out.address());
        long set = out.get(JAVA_LONG, 0);
        call(
                "vkUpdateDescriptorSets",
                device,
                1,
                VkWriteDescriptorSet.calloc(stack)
                        .dstSet(set)
                        .descriptorCount(2)
                        .descriptorType(VK_DESCRIPTOR_TYPE_STORAGE_BUFFER)
                        .pBufferInfo(halves)
                        .address(),
                0,
                0);
        long pipeline = pipeline(stack, spirv, layout);
        call(
                "vkAllocateCommandBuffers",
                device,
                VkCommandBufferAllocateInfo.calloc(stack)
                        .commandPool(create("vkCreateCommandPool", VkCommandPoolCreateInfo.calloc(stack)))
                        .commandBufferCount(1)
                        .address(),
                out.address());
        long commands = out.get(JAVA_LONG, 0);
        call(
                "vkBeginCommandBuffer",
                commands,
                VkCommandBufferBeginInfo.calloc(stack).address());
        call("vkCmdFillBuffer", commands, buffer, 0, BYTES / 2, 0);
        call("vkCmdCopyBuffer", commands, buffer, buffer, 1, array(0, BYTES / 2, BYTES / 2));
        call("vkCmdBindPipeline", commands, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline);
        call("vkCmdBindDescriptorSets", commands, VK_PIPELINE_BIND_POINT_COMPUTE, layout, 0, 1, array(set), 0, 0);
        call("vkCmdPushConstants", commands, layout, VK_SHADER_STAGE_COMPUTE_BIT, 0, 4, array(BYTES / 4));
        for (int groups = 1; groups <= 64; groups *= 8) {
            call("vkCmdDispatch", commands, groups, 1, 1);
            call(
                    "vkCmdPipelineBarrier",
                    commands,
                    VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT,
                    VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT,
                    0,
                    1,
                    VkMemoryBarrier.calloc(stack)
                            .srcAccessMask(VK_ACCESS_SHADER_WRITE_BIT)
                            .dstAccessMask(VK_ACCESS_SHADER_READ_BIT)
                            .address(),
                    0,
                    0,
                    0,
                    0);
        }
        call("vkEndCommandBuffer", commands);
        return commands;
    }

    private long pipeline(MemoryStack stack, int[] spirv, long layout) throws Throwable {
        long module = create(
                "vkCreateShaderModule",
                VkShaderModuleCreateInfo.calloc(stack)
                        .pCode(arena.allocateFrom(JAVA_INT, spirv).asByteBuffer()));
        VkComputePipelineCreateInfo info =
                VkComputePipelineCreateInfo.calloc(stack).layout(layout);
        info.stage()
                .stage(VK_SHADER_STAGE_COMPUTE_BIT)
                .module(module)
                .pName(stack.UTF8("main"))
                .pSpecializationInfo(VkSpecializationInfo.calloc(stack)
                        .pMapEntries(VkSpecializationMapEntry.calloc(1, stack).size(4))
                        .pData(stack.malloc(4).putInt(0, 64)));
        call("vkCreateComputePipelines", device, 0, 1, info.address(), 0, out.address());
        return out.get(JAVA_LONG, 0);
    }
}
