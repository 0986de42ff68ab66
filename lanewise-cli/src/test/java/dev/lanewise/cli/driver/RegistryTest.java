package dev.lanewise.cli.driver;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.lwjgl.system.MemoryUtil.memPutLong;
import static org.lwjgl.vulkan.VK11.vkGetPhysicalDeviceFeatures2;
import static org.lwjgl.vulkan.VK11.vkGetPhysicalDeviceProperties2;

import dev.lanewise.cli.exec.Gpu;
import dev.lanewise.driver.Driver;
import dev.lanewise.driver.physical.Advertised;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lwjgl.system.MemoryStack;
import org.lwjgl.system.Struct;
import org.lwjgl.vulkan.VK10;
import org.lwjgl.vulkan.VK11;
import org.lwjgl.vulkan.VK12;
import org.lwjgl.vulkan.VK13;
import org.lwjgl.vulkan.VkBaseOutStructure;
import org.lwjgl.vulkan.VkPhysicalDeviceFeatures2;
import org.lwjgl.vulkan.VkPhysicalDeviceProperties2;

/** Holds the entry points, features and properties to lwjgl-vulkan, which is generated from vk.xml. */
class RegistryTest {
    /** The loader answers these itself. */
    private static final Set<String> LOADERS =
            Set.of("vkEnumerateInstanceLayerProperties", "vkEnumerateDeviceLayerProperties");

    /** Returns the class that has an extension's commands: VK_KHR_8bit_storage has {@code KHR8bitStorage}. */
    private static Class<?> classOf(String extension) throws IOException, URISyntaxException, ClassNotFoundException {
        String wanted = "org/lwjgl/vulkan/" + extension.substring(3).replace("_", "") + ".class";
        try (ZipFile jar = new ZipFile(new File(
                VK10.class.getProtectionDomain().getCodeSource().getLocation().toURI()))) {
            String name = jar.stream()
                    .map(ZipEntry::getName)
                    .filter(wanted::equalsIgnoreCase)
                    .findFirst()
                    .orElseThrow(() -> new AssertionError(extension));
            return Class.forName(name.replace(".class", "").replace('/', '.'));
        }
    }

    private static List<Advertised.Extension> extensions() {
        return Stream.concat(Advertised.INSTANCE_EXTENSIONS.stream(), Advertised.DEVICE_EXTENSIONS.stream())
                .toList();
    }

    /** Returns the commands of some classes, each as the overload that has C's parameters. */
    private static Map<String, Method> commands(List<Class<?>> classes) {
        Map<String, Method> commands = new TreeMap<>();
        for (Class<?> owner : classes) {
            for (Method method : owner.getDeclaredMethods()) {
                if (method.getName().startsWith("nvk")) {
                    commands.put(method.getName().substring(1), method);
                } else if (method.getName().startsWith("vk")) {
                    commands.putIfAbsent(method.getName(), method);
                }
            }
        }
        return commands;
    }

    /** Returns how each parameter is passed: as an int, a float, or 64 bits. */
    private static List<String> widths(Class<?>... types) {
        return Arrays.stream(types)
                .map(type -> type == int.class || type == boolean.class || type == short.class
                        ? "int"
                        : type == float.class || type == void.class ? type.getName() : "long")
                .toList();
    }

    @Test
    void everyCommandThatIsAdvertisedHasTheRegistrysSignature() throws Exception {
        List<Class<?>> classes = new ArrayList<>(List.of(VK10.class, VK11.class, VK12.class, VK13.class));
        for (Advertised.Extension extension : extensions()) {
            classes.add(classOf(extension.name()));
        }
        List<String> faults = new ArrayList<>();
        commands(classes).forEach((name, wanted) -> {
            Method own = Driver.entryPoints().method(name);
            if (own == null
                    ? !LOADERS.contains(name)
                    : !widths(own.getParameterTypes()).equals(widths(wanted.getParameterTypes()))
                            || !widths(own.getReturnType()).equals(widths(wanted.getReturnType()))) {
                faults.add(name + (own == null ? " is missing" : " differs"));
            }
        });
        assertEquals(List.of(), faults);
    }

    @Test
    void extensionsAreListedOnceAtVersionsThatExist() throws Exception {
        assertEquals(Advertised.names().size(), Set.copyOf(Advertised.names()).size());
        for (Advertised.Extension extension : extensions()) {
            for (Field field : classOf(extension.name()).getDeclaredFields()) {
                assertTrue(
                        !field.getName().endsWith("_SPEC_VERSION") || extension.version() <= field.getInt(null),
                        extension.name());
            }
        }
    }

    /** Asks for every structure of a kind that lwjgl-vulkan has, and returns the members that are not zero, by structure. */
    private static Map<String, Map<String, Object>> query(Gpu gpu, String kind, Struct<?> head, Runnable call)
            throws Exception {
        Map<String, Map<String, Object>> answers = new TreeMap<>();
        try (ZipFile jar = new ZipFile(new File(
                VK10.class.getProtectionDomain().getCodeSource().getLocation().toURI()))) {
            for (String file : jar.stream()
                    .map(ZipEntry::getName)
                    .filter(name -> name.matches(".*/VkPhysicalDevice\\w+" + kind + "[A-Z]*\\.class"))
                    .toList()) {
                Class<?> type = Class.forName(file.replace(".class", "").replace('/', '.'));
                if (Arrays.stream(type.getMethods())
                        .anyMatch(method -> method.getName().equals("sType$Default"))) {
                    try (MemoryStack stack = gpu.stack.push()) {
                        Struct<?> struct = (Struct<?>) type.getMethod("sType$Default")
                                .invoke(type.getMethod("calloc", MemoryStack.class)
                                        .invoke(null, stack));
                        memPutLong(head.address() + VkBaseOutStructure.PNEXT, struct.address());
                        call.run();
                        answers.put(type.getSimpleName(), members(struct));
                    }
                }
            }
        }
        return answers;
    }

    private static Map<String, Object> members(Struct<?> struct) throws ReflectiveOperationException {
        Map<String, Object> members = new TreeMap<>();
        for (Method getter : struct.getClass().getMethods()) {
            boolean isMember = getter.getParameterCount() == 0
                    && getter.getReturnType().isPrimitive()
                    && Arrays.stream(struct.getClass().getFields())
                            .anyMatch(field -> field.getName().equalsIgnoreCase(getter.getName()));
            if (isMember
                    && !Set.of("sType", "pNext", "sizeof").contains(getter.getName())
                    && !getter.invoke(struct).toString().matches("false|0|0\\.0")) {
                members.put(getter.getName(), getter.invoke(struct));
            }
        }
        return members;
    }

    @Test
    void eachFeatureIsInEveryStructureThatHasIt() throws Exception {
        try (Gpu gpu = Gpu.open()) {
            VkPhysicalDeviceFeatures2 head =
                    VkPhysicalDeviceFeatures2.calloc(gpu.stack).sType$Default();
            Map<String, Map<String, Object>> answers =
                    query(gpu, "Features", head, () -> vkGetPhysicalDeviceFeatures2(gpu.physical, head));
            Set<String> core = members(head.features()).keySet();
            Set<String> inOwnStructure = new TreeSet<>(core);
            answers.forEach(
                    (name, members) -> inOwnStructure.addAll(name.contains("Vulkan1") ? Set.of() : members.keySet()));
            Set<String> wanted = new TreeSet<>(Advertised.features(Set.of()));
            // Their extensions had no structures, so only that of Vulkan 1.2 has them.
            wanted.removeIf(name -> Set.of(
                                    "drawIndirectCount",
                                    "samplerMirrorClampToEdge",
                                    "samplerFilterMinmax",
                                    "shaderOutputLayer",
                                    "shaderOutputViewportIndex",
                                    "subgroupBroadcastDynamicId",
                                    "descriptorIndexing")
                            .contains(name)
                    && answers.get("VkPhysicalDeviceVulkan12Features").containsKey(name));
            assertEquals(
                    List.of(),
                    wanted.stream().filter(name -> !inOwnStructure.remove(name)).toList(),
                    "not in a structure");
            assertEquals(Set.of(), inOwnStructure, "not in the table");
        }
    }

    @Test
    void theFeaturesThatVulkanRequiresArePresent() {
        assertTrue(Advertised.features(Set.of())
                .containsAll(List.of(
                        "robustBufferAccess",
                        "multiview",
                        "subgroupBroadcastDynamicId",
                        "imagelessFramebuffer",
                        "uniformBufferStandardLayout",
                        "shaderSubgroupExtendedTypes",
                        "separateDepthStencilLayouts",
                        "hostQueryReset",
                        "timelineSemaphore",
                        "shaderTerminateInvocation",
                        "shaderDemoteToHelperInvocation",
                        "privateData",
                        "pipelineCreationCacheControl",
                        "synchronization2",
                        "shaderZeroInitializeWorkgroupMemory",
                        "robustImageAccess",
                        "subgroupSizeControl",
                        "computeFullSubgroups",
                        "dynamicRendering",
                        "shaderIntegerDotProduct",
                        "maintenance4",
                        "vulkanMemoryModel",
                        "vulkanMemoryModelDeviceScope",
                        "inlineUniformBlock",
                        "bufferDeviceAddress")));
    }

    /** A value of the wrong width would spill into its neighbour in one structure and not in the other. */
    @Test
    void aPropertyIsTheSameInItsExtensionsStructureAndTheCoreOne() throws Exception {
        try (Gpu gpu = Gpu.open()) {
            VkPhysicalDeviceProperties2 head =
                    VkPhysicalDeviceProperties2.calloc(gpu.stack).sType$Default();
            Map<String, Map<String, Object>> answers =
                    query(gpu, "Properties", head, () -> vkGetPhysicalDeviceProperties2(gpu.physical, head));
            Map<String, Object> promoted = new TreeMap<>();
            Map<String, Object> own = new TreeMap<>();
            answers.forEach((name, members) -> (name.contains("Vulkan1") ? promoted : own).putAll(members));
            Set.of("supportedStages", "supportedOperations", "quadOperationsInAllStages").stream()
                    .filter(own::containsKey)
                    .forEach(name -> own.put(
                            "subgroup" + Character.toUpperCase(name.charAt(0)) + name.substring(1), own.get(name)));
            promoted.keySet().removeAll(Set.of("framebufferIntegerColorSampleCounts", "maxInlineUniformTotalSize"));
            promoted.forEach((name, value) -> assertEquals(value, own.get(name), name));
            assertEquals(1L << 40, promoted.get("maxBufferSize"));
        }
    }

    @Test
    void theShimCompilesWithoutAWarning(@TempDir Path folder) throws Exception {
        assumeTrue(Files.exists(Path.of("/usr/bin/cc")), "no C compiler is installed");
        String include = System.getProperty("java.home") + "/include";
        Process cc = new ProcessBuilder(
                        "cc",
                        "-Wall",
                        "-Wextra",
                        "-Werror",
                        "-O2",
                        "-c",
                        "-I",
                        include,
                        "-I",
                        include + "/linux",
                        "-o",
                        folder.resolve("shim.o").toString(),
                        "../lanewise-driver/src/main/resources/dev/lanewise/driver/install/shim.c")
                .redirectErrorStream(true)
                .start();
        assertEquals("", new String(cc.getInputStream().readAllBytes(), UTF_8));
        assertEquals(0, cc.waitFor());
    }
}
